/* What went wrong in one call. Plain data, so that it can cross between processes. */
#ifndef ORACLE_FINDING_H
#define ORACLE_FINDING_H

#include "support.h"

typedef enum {
    NO_FAULT,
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
    /* These two are no verdict on the subject. */
    TOO_SLOW,
    TOO_BIG,
} Kind;

typedef struct {
    Kind kind;
    char question[40]; /* such as "first", "all[2]" or "next[5]" */
    char expected[40];
    char actual[240];
    char detail[240]; /* the sanitizer's verdict, or the invariant that broke */
    char where[400];  /* file:line */
} Finding;

static inline bool is_fault(Kind kind)
{
    return kind != NO_FAULT && kind < TOO_SLOW;
}

/* Such as "wrong-answer". */
const char *kind_name(Kind kind);

/* Sets the kind and what happened. Returns false, as every check that fails does. */
bool find_fault(Finding *finding, Kind kind, const char *actual, ...) PRINTF_LIKE(3);

/* Sets `expected` to an offset or count, or to "none". */
void expect_number(Finding *finding, size_t number);

#endif
