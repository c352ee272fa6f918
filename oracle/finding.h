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
    /* These are no verdict on the subject. */
    TOO_SLOW,
    TOO_BIG,
    GAVE_UP, /* it stopped when an allocation was made to fail, as it may */
    NO_CODE, /* it reported an error through a function that it was not given */
    NOT_RUN, /* the task has been refused */
} Kind;

typedef enum { PASSED, FAILED, SKIPPED, UNCHECKED } Status;

typedef enum { NO_ANSWER, ANSWER_NONE, ANSWER_NUMBER, ANSWER_NEGATIVE, ANSWER_BOOLEAN } AnswerForm;

typedef struct {
    AnswerForm form;
    uint64_t value; /* without its sign */
} Answer;

/* SIZE_MAX is none. */
Answer answer_of_offset(size_t offset);
Answer answer_of_integer(intmax_t integer);

typedef struct {
    /* What was seen: plain data, so that it can cross between processes. */
    Kind kind;
    Question asked;
    size_t index;        /* of the offset in question, if all were asked for */
    Answer right, given; /* NO_ANSWER if it is not known, or fits no form */
    /* The same in words, which are only for people. */
    char question[40]; /* such as "first", "all[2]" or "next[5]" */
    char expected[40];
    char actual[240];
    char detail[240]; /* the sanitizer's verdict, or the invariant that broke */
    char where[400];  /* file:line */
    /* Tells faults of one kind apart: the sanitizer's check, or such as "missed". */
    char symptom[40];
    uint64_t site;      /* if the subject could go on from here, what stands for this place */
    uint64_t operation; /* the same for its line and column, where UBSan may have several checks */
    int signal;         /* of a crash, or 0 */
    uint64_t object;    /* what stands for the memory that it misused, or 0 */

    /* What the supervisor adds. */
    Claims claims; /* under which it is a fault */
    Calls calls;
    size_t found_m, found_n; /* before shrinking */
    bool erratic;            /* it did not happen again */
    bool cut_short;          /* shrinking reached its limit, */
    bool timed_out;          /* and that was the one on time, not on steps */
    Allowed remedy;          /* the option that would set it aside, if any */
    const char *narrower;    /* an option that would leave its case out, or NULL */
    Allowed behind;          /* those of earlier findings, which it may take to get this far */
} Finding;

enum { TEXT_OBJECT = 1, PATTERN_OBJECT };

static inline bool is_argument(uint64_t object)
{
    return object == TEXT_OBJECT || object == PATTERN_OBJECT;
}

static inline bool is_fault(Kind kind)
{
    return kind != NO_FINDING && kind < TOO_SLOW;
}

/* Such as "wrong-answer". */
const char *kind_name(Kind kind);

/* Sets the kind and what happened. Gives false, as every check that fails does. */
#define SET_FINDING(finding, what, ...)                                                            \
    ((finding)->kind = (what), (finding)->given.form = NO_ANSWER,                                  \
     DESCRIBE((finding)->actual, __VA_ARGS__))

/* Replaces what was seen, and keeps what the supervisor added. */
void finding_update(Finding *finding, const Finding *seen);

void expect_answer(Finding *finding, Answer right);

/* SET_FINDING, for an answer. */
bool set_wrong_answer(Finding *finding, Kind kind, Answer given);

#endif
