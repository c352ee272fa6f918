/* A binding with one way to pass its arguments, ready for easy calls; and what those showed. */
#ifndef CHECK_BINDING_CANDIDATE_H
#define CHECK_BINDING_CANDIDATE_H

#include "check/binding/binding.h"
#include "check/supervise/program.h"

/* A parameter that may be no length at all, with the programs that try it as one. */
typedef struct {
    const char *parameter; /* NULL if there is no doubt */
    const Program *shortened;
    const Program *zeroed; /* if the argument knows its own length, so that this may go unused */
} LengthInDoubt;

typedef struct {
    const Binding *binding;
    Call call;
    const char *signature, *form; /* for advice */
    Claims claims;
    const Program *program;
    bool needs_no_build;

    unsigned shapes;         /* READ_AS each shape that its answer may have */
    unsigned unnamed_shapes; /* those that it could have too, but for its name */
    Naming naming;
    bool is_shape_given;
    size_t way; /* the place of its Passing in the plan; printing comes last */

    LengthInDoubt lengths[SIDES];
    const char *start_in_doubt; /* the parameter that only its name takes for a start, or NULL */

    /* What the easy calls add. They also set the shape and none of its claims. */
    bool is_mute;                        /* it gave only nulls or empty lists */
    bool prints_more;                    /* it printed too many or too large numbers for offsets */
    bool gives_numbers;                  /* and no bools */
    bool gives_status;                   /* always nothing, or always 0, or always 1 */
    bool prints_numbers, prints_offsets; /* beside the answer that it returns */
    bool returns_status;                 /* beside the answer that it prints */
    bool defies_name;     /* it is right only if read in one of the ways that its name rules out */
    bool start_is_unsure; /* that parameter may well be a start with a fault */
    Kind fault;           /* what ended the first easy call, if anything */
    Kind fault_on_a_miss; /* what ended each call without a match, and no other */
    const char *symptom, *symptom_on_a_miss; /* of those two */
    const char *answered;                    /* such as: for "4567" in "014567", it gave 9 */
    const char *unreadable; /* the same, for a call whose result is no answer of any kind */
    const char *refuted;    /* why a parameter in doubt is not what it was taken for */
} Candidate;

static inline bool is_printing(const Candidate *candidate)
{
    return candidate->shapes == READ_AS(SHAPE_PRINTED);
}

/* It gives 0 or 1 for a bool, and its type does not say that it is one. */
static inline bool may_only_seem_bool(const Candidate *candidate)
{
    return candidate->claims.shape == SHAPE_BOOL && candidate->gives_numbers &&
           candidate->binding->result.kind != TYPE_BOOL;
}

#endif
