/* One way to call a search in any language, ready for easy calls, and what those showed. */
#ifndef CHECK_BINDING_CANDIDATE_H
#define CHECK_BINDING_CANDIDATE_H

#include "check/binding/reading.h"
#include "oracle/finding.h"

enum { TEXT, PATTERN, SIDES };

/* To try a parameter as a length, it is given one of these in place of n or m. */
enum { SHORTFALL = 12 };
#define SHORT_LENGTHS ((const char *const[SIDES]){"(n - 12)", "(m - 12)"})
#define ZERO_LENGTHS ((const char *const[SIDES]){"(n - n)", "(m - m)"})

/* Those calls, in the form of --call. All NULL if there is no doubt. */
typedef struct {
    const char *parameter, *shortened, *zeroed;
} LengthCalls;

/* Another call of the same build or script. All zeros is none. */
typedef struct {
    char *symbol;
    const char *const *interpreter;
} OtherCall;

/* A parameter that may be no length at all, such as a hash's modulus. */
typedef struct {
    const char *parameter; /* NULL if there is no doubt */
    OtherCall shortened;
    OtherCall zeroed; /* if the argument knows its own length, so that this may go unused */
} LengthInDoubt;

typedef struct {
    Subject subject;  /* ready to run, with its `call` */
    const char *form; /* the call, with a blank for each argument that is in doubt */
    unsigned shapes;  /* READ_AS each shape that its answer may have */
    Naming naming;
    bool is_shape_given, is_bool_by_type;
    const char *usual_none;         /* in its language's words, if those are not C's */
    const char *exception_for_none; /* in words, if the call catches one and says none for it */
    unsigned unnamed_shapes;        /* those that it could have too, but for its name */
    bool is_pattern_first;          /* which --shape alone would turn round */
    unsigned tier; /* those of a higher tier are tried only if none of a lower fits */

    LengthInDoubt lengths[SIDES];
    const char *start_in_doubt; /* the parameter that only its name takes for a start, or NULL */
    const char *kept_default;   /* the same, if this call leaves it out instead */

    /* What `settle` adds. It also sets the subject's shape and none. */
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
    const char *symptom_on_a_miss;
    const char *answered;   /* such as: for "4567" in "014567", it gave 9 */
    const char *unreadable; /* the same, for a call whose result is no answer of any kind */
    const char *refuted;    /* why a parameter in doubt is not what it was taken for */
} Candidate;

/* `form` ranks the ways to pass the arguments and take the answer, from 0. Within each, a start is
 * tried before its default. */
static inline unsigned tier_of(unsigned form, bool keeps_default)
{
    return 2 * form + keeps_default;
}

/* A bool that is true or else raises can never say false, which is more likely a slip than meant. */
static inline bool may_raise_for_none(const Candidate *candidate, Kind fault)
{
    return candidate->fault_on_a_miss == fault && candidate->subject.claims.shape != SHAPE_BOOL;
}

static inline bool is_printing(const Candidate *candidate)
{
    return candidate->shapes == READ_AS(SHAPE_PRINTED);
}

#endif
