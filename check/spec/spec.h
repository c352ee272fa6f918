/* All that is known of one search, as plain data. The options fill one in, and binding completes a copy. */
#ifndef CHECK_SPEC_SPEC_H
#define CHECK_SPEC_SPEC_H

#include "check/spec/call.h"
#include "check/spec/target.h"
#include "oracle/subject.h"

typedef enum { FROM_DEFAULT, FROM_OPTION, FROM_NAME, FROM_GUESS, FROM_EASY_CALLS } Ground;

/* What else a verdict rests on. */
typedef enum {
    MAY_SEEK_LAST = 1 << 0,    /* by its name, but not by easy calls */
    MEANS_EXCEPTION = 1 << 1,  /* as its way to say none */
    RETURNS_STATUS = 1 << 2,   /* beside the offsets that it prints */
    PRINTS_NUMBERS = 1 << 3,   /* beside the answer that it returns */
    ORDER_OF_LIBC = 1 << 4,    /* its arguments are in that, by its name */
    ORDER_OF_SHAPE = 1 << 5,   /* or in that of --shape */
    WITHOUT_TYPES = 1 << 6,    /* or in one that is guessed */
    TEXT_WITHOUT_NUL = 1 << 7, /* by its name, though it takes the text's end */
    END_IN_STRING = 1 << 8,    /* or by an `end` beside a pattern that a NUL ends */
} Assumption;

/* Where its clauses and the reading of its answer came from. See also `named` in its claims. */
typedef struct {
    unsigned told, shaped;    /* by their own options, and by --shape */
    unsigned guessed;         /* proposed by a name, and borne out by easy calls */
    const char *name, *start; /* of the function and the parameter that speak */
    const char *left_out;     /* a parameter that is named like a start, and keeps its default */
    Ground reading;
    unsigned assumptions;
} Basis;

typedef struct {
    const char *name, *exec; /* one of these */
    const char *symbol, *call;
    Claims claims;
    bool shape_given;
    const char *alphabet; /* as it was given, or NULL; the claims have what it means */
    Words flags;          /* for the compiler */
    const Target *target; /* or NULL, to leave that to the subject and its compiler */
    const char *cpu;      /* the only one to run it on, or NULL */
    bool is_for_fuzzer;   /* so a database's target is passed over */
    bool is_confined;     /* since the user has not named it; see base/system/confine.h */

    /* What binding adds, besides completing the claims. */
    const char *function;   /* its name in the source, or NULL */
    size_t line;            /* of that in the subject's file, or 0 */
    bool fits;              /* it answered the easy calls as a search does */
    Call bound;             /* all zeros for a built-in or a command */
    const char *usual_none; /* in its language's words, unless it is -1 or NULL */
    Basis basis;
} Spec;

typedef LIST_OF(Spec) Specs;

#endif
