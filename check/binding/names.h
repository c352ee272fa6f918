/* What the words of a function's or parameter's name mean. */
#ifndef CHECK_BINDING_NAMES_H
#define CHECK_BINDING_NAMES_H

#include "base/basics.h"

/* A name has a set of these. */
typedef enum {
    /* Well-known names of searches. They declare a clause or a kind of answer. */
    DECLARES_LAST = 1 << 0,
    DECLARES_FOLDING = 1 << 1,
    DECLARES_BOUND = 1 << 2,
    DECLARES_COUNT = 1 << 3,
    DECLARES_ALL = 1 << 4,
    DECLARES_LIBC = 1 << 5, /* it says none as libc does */

    /* Other words about the answer. Easy calls must bear them out. */
    SUGGESTS_LAST = 1 << 6,
    SUGGESTS_FIRST = 1 << 7,
    SUGGESTS_NUMBER = 1 << 8, /* an offset or a count, and so more than yes or no */
    SUGGESTS_BOOL = 1 << 9,

    /* What a function is for. */
    WORD_SEARCH = 1 << 10,
    WORD_NEAR_SEARCH = 1 << 11, /* a search's helpers have it too, as kmp_prefix does */
    WORD_SCAFFOLD = 1 << 12,    /* no search, even beside a search's word, as in test_find */
    WORD_OTHER_JOB = 1 << 13,

    /* What a parameter is for. */
    WORD_TEXT = 1 << 14,
    WORD_PATTERN = 1 << 15,
    WORD_LIKE_TEXT = 1 << 16,
    WORD_LIKE_PATTERN = 1 << 17,
    WORD_PART = 1 << 18, /* as in sub_text, which is the pattern */
    WORD_LENGTH = 1 << 19,
    WORD_LIKE_LENGTH = 1 << 20, /* a length if it is an integer, as `bytes` is */
    WORD_END = 1 << 21,
    WORD_START = 1 << 22,
    WORD_ONLY_START = 1 << 23, /* it has no other use, unlike an offset */
    WORD_SETTING = 1 << 24,

    WORD_FILLER = 1 << 25, /* known only so that a word such as mystrstr can be split */
} Meaning;

enum {
    DECLARING = DECLARES_LAST | DECLARES_FOLDING | DECLARES_BOUND | DECLARES_COUNT | DECLARES_ALL |
                DECLARES_LIBC,
    SUGGESTING = SUGGESTS_LAST | SUGGESTS_FIRST | SUGGESTS_NUMBER | SUGGESTS_BOOL,
};

/* A function's scopes and template arguments do not count. */
unsigned meanings_of(const char *name);

bool names_a_search(const char *function);
bool names_another_job(const char *function); /* comparing, copying, making a table, ... */

typedef enum { NO_SIDE, TEXT_SIDE, PATTERN_SIDE } NamedSide;

typedef struct {
    NamedSide side;
    bool is_sure; /* of the side, as for "needle" but not for "p" */
    bool is_length, is_end, is_start;
    bool is_length_of_any_type; /* so that it is one in a script too */
    bool is_setting;            /* such as a start or flags: an integer that is no length */
} ParameterName;

ParameterName read_parameter_name(const char *name);

#endif
