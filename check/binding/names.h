/* What the words of a function's or parameter's name mean, and which clauses and readings of its answer
 * a search has by those. */
#ifndef CHECK_BINDING_NAMES_H
#define CHECK_BINDING_NAMES_H

#include "oracle/subject.h"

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

    /* How sure it is that a function is a search, and whether it is for others to call. */
    WORD_ALGORITHM = 1 << 26, /* it hardly has a use but for substrings */
    WORD_INEXACT = 1 << 27,
    WORD_INTERNAL = 1 << 28,
} Meaning;

enum {
    DECLARING = DECLARES_LAST | DECLARES_FOLDING | DECLARES_BOUND | DECLARES_COUNT | DECLARES_ALL |
                DECLARES_LIBC,
    SUGGESTING = SUGGESTS_LAST | SUGGESTS_FIRST | SUGGESTS_NUMBER | SUGGESTS_BOOL,
};

/* A function's scopes and template arguments do not count. */
unsigned meanings_of(const char *name);

/* Whether the name has no word but these that are known, unlike find_user. */
bool has_only_known_words(const char *name);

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

/* A set of shapes has a bit for each. */
#define READ_AS(shape) (1U << (shape))
#define OFFSET_SHAPES (READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX))
#define NUMBER_SHAPES (OFFSET_SHAPES | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL))

typedef struct {
    const char *name;  /* the function's that they come from */
    unsigned meanings; /* only those that bear on the contract and the answer */
} Naming;

/* `function` is the search's name if that is known, and `call` the user's own if there is one. With
 * IGNORE_NAME declared it has no meanings. */
Naming naming_of(const char *function, const char *call, unsigned declared);

/* Whether it is one of libc's searches by its very name, and so is called as that is. */
bool has_libcs_name(const char *function, unsigned declared);

/* Those that these meanings declare, whatever the search's types. */
unsigned clauses_of_name(unsigned meanings);

/* Those of the shapes that the contract allows; and those that the name leaves open too. */
unsigned shapes_for_contract(unsigned contract, unsigned shapes);
unsigned shapes_for_name(unsigned meanings, unsigned contract, unsigned shapes);

/* A number that is never above 1 is a yes or no, or a count or offset that is wrong. This says whether
 * to take it for the first. `maximum` is its type's, or 0 if that is not known. */
bool may_mean_yes_or_no(unsigned meanings, uint64_t maximum);

enum { MOST_MISMATCHES = 8 };

/* Among several searches, one with fewer of these is the one that is meant: the clauses that it has by
 * its name and types and that are not declared, and those that are declared and that it lacks. */
unsigned count_mismatches(unsigned own, unsigned declared);

#endif
