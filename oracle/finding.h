/* What went wrong in a call, and what it takes to see it again. */
#ifndef ORACLE_FINDING_H
#define ORACLE_FINDING_H

#include "oracle/subject.h"

typedef enum {
    NO_FINDING,
    WRONG_ANSWER,
    WRONG_TABLE,
    WRONG_RECORD,
    BROKEN_INVARIANT,
    STRAY_POINTER,
    READ_OUTSIDE,
    WROTE_ARGUMENT,
    SANITIZER_REPORT,
    CRASH,
    STACK_OVERFLOW,
    LEAK,
    HANG,
    CALLED_EXIT,
    BAD_REPLY,
    EXCEPTION,
    DATA_RACE,
    /* These two are no verdict on the subject. */
    TOO_SLOW,
    TOO_BIG,
    GAVE_UP, /* it stopped when an allocation was made to fail, as it may */
} Kind;

typedef enum { PASSED, FAILED, SKIPPED, UNCHECKED } Status;

typedef struct {
    /* What was seen: plain data, so that it can cross between processes. */
    Kind kind;
    char question[40]; /* such as "first", "all[2]" or "next[5]" */
    char expected[40];
    char actual[240];
    char detail[240]; /* the sanitizer's verdict, or the invariant that broke */
    char where[400];  /* file:line */
    char symptom
        [40];      /* tells faults of one kind apart: the sanitizer's check, or such as "missed" */
    uint64_t site; /* if the subject could go on from here, what stands for this place */

    /* What the supervisor adds. */
    const struct Subject *subject; /* NULL for a wrong record */
    Calls calls;
    size_t found_m, found_n; /* before shrinking */
    bool erratic;            /* it did not happen again */
    bool cut_short;          /* time ran out while shrinking */
    Allowed remedy;          /* the option that would set it aside, if any */
    Allowed behind;          /* those of earlier findings, which it may take to get this far */
} Finding;

static inline bool is_fault(Kind kind)
{
    return kind != NO_FINDING && kind < TOO_SLOW;
}

/* Such as "wrong-answer". */
const char *kind_name(Kind kind);

/* Sets the kind and what happened. Gives false, as every check that fails does. */
#define SET_FINDING(finding, what, ...)                                                            \
    ((finding)->kind = (what), DESCRIBE((finding)->actual, __VA_ARGS__))

/* Replaces what was seen, and keeps what the supervisor added. */
void finding_update(Finding *finding, const Finding *seen);

/* Sets `expected` to an offset or count, or to "none". */
void expect_number(Finding *finding, size_t number);

#endif
