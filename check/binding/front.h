/* What a language does for the binder, once it has a function or the user's expression; and the
 * candidates that it makes programs for. */
#ifndef CHECK_BINDING_FRONT_H
#define CHECK_BINDING_FRONT_H

#include "check/binding/binding.h"
#include "check/supervise/runner.h"

/* A parameter that may be no length at all, with the programs that try it as one. */
typedef struct {
    const char *parameter; /* NULL if there is no doubt */
    const Program *shortened;
    const Program *zeroed; /* if the argument knows its own length, so that this may go unused */
} LengthInDoubt;

/* A binding with one way to pass its arguments, ready for easy calls; and what those showed. */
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
    bool has_answered;                   /* most of its answers were right, */
    bool fits;                           /* and its parameters work too */
    bool is_mute;                        /* it gave only nulls or empty lists */
    bool prints_more;                    /* it printed too many or too large numbers for offsets */
    bool prints_only_one;                /* where there are two matches */
    bool counts_echo;                    /* it printed its input, and that was read as an offset */
    bool gives_numbers;                  /* and no bools */
    bool gives_offsets;                  /* in a list, or printed */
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

/* Writes a search's stand-alone programs; see check/repro/scene.h. */
typedef struct Author Author;

/* A search that is ready to be checked. It lasts as long as the task. */
typedef struct {
    const Spec *told; /* as the user gave it */
    Spec spec;
    Program program;
    const Author *author; /* NULL for a built-in */
    /* Also if it could not be opened: whether easy calls ran, and whether any way to call it gave a search's answers. */
    bool was_called, has_answered;
} Search;

static inline Setup setup_of(const Search *search)
{
    return (Setup){&search->program, .claims = search->spec.claims};
}

/* One way to hand over the text and the pattern. All zeros leaves that to the types. */
typedef struct {
    bool as_bytes;
    size_t unit;      /* of the language's strings, if these are to be wide */
    bool is_fallback; /* it counts only if the first way raises an exception */
} Passing;

enum { MOST_PASSINGS = 2 };

/* What is known of a search before it is run. */
typedef struct {
    const char *name;      /* of its function, or NULL */
    const char *signature; /* for messages */
    size_t line;           /* see Spec */
    Bindings bindings;
    Passing passings[MOST_PASSINGS]; /* the likelier first */
    size_t passing_count;
    Passing printing; /* for a search that prints its answer */
    bool lacks_types; /* so its bindings are guesses, */
    bool is_standard; /* unless it has the very name of a well-known function */
} Plan;

/* Each of these that gives false has refused the task. */
typedef struct Front Front;
struct Front {
    Kind raises; /* how an exception that nothing catches shows; NO_FINDING if it has none */
    const char *usual_none; /* see Spec */

    /* In the form of --call. A form has a blank for each argument that is in doubt. */
    const char *(*write_call)(const Call *call);
    const char *(*write_form)(const Call *call);

    /* Gives the candidate a program for its call and claims. It need not run before `build`. */
    bool (*make_program)(Front *self, Candidate *candidate);

    /* These may be NULL. The second swaps in a build without sanitizers, and gives false if there is none. */
    bool (*build)(Front *self);
    bool (*build_unsanitized)(Front *self);

    /* A candidate failed the easy calls, but its call is beyond doubt. Whether it may be judged. */
    bool (*vet_unfitting)(Front *self, Candidate *candidate);

    /* May be NULL. For when none fits a function that lacks types. */
    bool (*refuse_untyped)(Front *self, const Candidate *first);
};

/* Makes candidates of the plan, and takes the one that fits. Completes the search's spec, and gives it that
 * one's program. */
bool fit_search(Front *front, const Plan *plan, Search *search);

#endif
