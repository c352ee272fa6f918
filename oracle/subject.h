/* A search under test: how to call it, and what it claims to handle. */
#ifndef ORACLE_SUBJECT_H
#define ORACLE_SUBJECT_H

#include "impl/kmpcheck.h"
#include "oracle/charset.h"
#include "oracle/overlay.h"
#include "oracle/truth.h"

typedef enum {
    SHAPE_MEMMEM,
    SHAPE_MEMRMEM,
    SHAPE_STRSTR,
    SHAPE_INDEX,
    SHAPE_RINDEX,
    SHAPE_COUNT,
    SHAPE_STREAM,
    /* These three say only how the answer is read, and have no signature of their own. */
    SHAPE_BOOL,
    SHAPE_LIST,
    SHAPE_PRINTED,
    SHAPE_BUILT_IN, /* every question, through the library's prepared patterns */
} Shape;

/* How a pointer or an index says that there is no match. */
typedef enum {
    NONE_AS_USUAL, /* NULL, or -1 */
    NONE_AT_END,   /* the text's end, or n */
    NONE_AT_MAXIMUM,
    NONE_BY_EXCEPTION, /* which its adapter or driver turns into NULL or CAUGHT_EXCEPTION */
} NoneSpelling;

#define CAUGHT_EXCEPTION INT32_MIN

/* The first bits of the names below. The others stand for the sanitizers' checks. */
enum {
    ALLOW_EMPTY_PATTERN = 1 << 0,
    ALLOW_LONG_PATTERN = 1 << 1,
    ALLOW_LEAK = 1 << 2,
    ALLOW_UNINITIALIZED = 1 << 3,
    ALLOW_FEWER_CASES = ALLOW_EMPTY_PATTERN | ALLOW_LONG_PATTERN,
    ALLOW_ANY_CHECK = ~(ALLOW_FEWER_CASES | ALLOW_LEAK | ALLOW_UNINITIALIZED),
};

/* What would be a fault, if it were not meant. */
typedef struct {
    uint64_t names;       /* a bit for each name that --allow takes */
    size_t padding;       /* bytes that may be read past an argument */
    size_t aligned_reads; /* the size of the aligned blocks that may be read whole */
    unsigned contract;    /* in a remedy, the clauses that would make the answers right */
} Allowed;

/* Plain data, so that it can cross between processes. */
typedef struct {
    Shape shape;
    NoneSpelling none;
    uint64_t maximum;                         /* of the answer's type */
    bool text_terminated, pattern_terminated; /* by a NUL, so that a match can hold none */
    bool labelled;    /* of the numbers that it prints, only those after a word like "at" count */
    bool may_echo;    /* it may print its text or pattern too */
    bool as_strstr;   /* it takes (text, pattern), with n after them if it is bounded */
    uint64_t wording; /* that its printed offsets had in the easy calls, or 0 */
    size_t min_pattern, max_pattern, max_text;
    unsigned contract;
    unsigned named; /* the clauses that only its name gave it, which IGNORE_NAME takes back */
    uint64_t max_start;
    uint32_t max_unit;        /* if it is wide */
    bool is_wide_by_language; /* its strings are, whatever they hold */
    Charset charset;
    Allowed allowed;
} Claims;

#define NO_LIMITS                                                                                  \
    .max_pattern = SIZE_MAX, .max_text = SIZE_MAX, .max_start = SIZE_MAX, .max_unit = UINT32_MAX
typedef void *MemmemFunction(const void *text, size_t n, const void *pattern, size_t m);
typedef char *StrstrFunction(const char *text, const char *pattern);
typedef char *StrnstrFunction(const char *text, const char *pattern, size_t n);
typedef ptrdiff_t IndexFunction(const void *text, size_t n, const void *pattern, size_t m);
typedef void ListFunction(const void *text, size_t n, const void *pattern, size_t m,
                          kmpcheck_found *found, void *context);

/* An adapter answers so if the search's own type is wider than a ptrdiff_t. */
typedef int64_t LongFunction(const void *text, size_t n, const void *pattern, size_t m);
typedef int64_t LongFrom(const void *text, size_t n, const void *pattern, size_t m, size_t from);

/* The same with a start offset. */
typedef void *MemmemFrom(const void *text, size_t n, const void *pattern, size_t m, size_t from);
typedef ptrdiff_t IndexFrom(const void *text, size_t n, const void *pattern, size_t m, size_t from);
typedef void ListFrom(const void *text, size_t n, const void *pattern, size_t m, size_t from,
                      kmpcheck_found *found, void *context);

typedef void *StreamOpen(const void *pattern, size_t m);
typedef void StreamFeed(void *stream, const void *chunk, size_t n, kmpcheck_found *found,
                        void *context);
typedef void StreamClose(void *stream);
typedef void AnyFunction(void);

/* In a process that has loaded it. */
typedef struct {
    const char *name;
    const char *summary; /* of a built-in */
    Claims claims;
    AnyFunction *function; /* of the type that the shape says */
    AnyFunction *memrmem;  /* beside the memmem of a built-in */
    StreamOpen *open;
    StreamFeed *feed;
    StreamClose *close;
    const kmpcheck_algorithm *algorithm; /* NULL for the built-in naive search */
    const kmpcheck_algorithm *watched;   /* NULL if it marks no steps */
} Subject;

extern const char *const shape_names[SHAPE_BUILT_IN + 1];

static inline bool shape_is_pointer(Shape shape)
{
    return shape <= SHAPE_STRSTR;
}

static inline bool answers_in_64_bits(const Claims *claims)
{
    return claims->maximum > UINT32_MAX && !shape_is_pointer(claims->shape);
}

/* The question whose answer a shape returns. */
Question shape_question(Shape shape);
unsigned shape_questions(Shape shape);

Terminators terminators_of(const Claims *claims, const Case *c);

bool claims_cover(const Claims *claims, const Case *c);

/* Whether a search that finds nothing would fail here, by more than the empty pattern if it takes
 * any other. */
bool is_telling_match(const Claims *claims, const Case *c, const Truth *truth);

/* As case_adopt, for this subject's contract. */
bool claims_adopt(const Claims *claims, Case *c);

/* With these clauses too. LAST_MATCH changes a shape that gives the first match, and IGNORE_NAME takes back
 * what its name declared. */
Claims claims_with(Claims claims, unsigned clauses);

/* As --shape would have it. */
const char *shape_name(const Claims *claims);

/* The oracle is number 0, and the library's algorithms follow. False past the last. */
bool builtin_at(size_t index, Subject *subject);

/* The index for builtin_at, or NONE. */
size_t builtin_index(const char *name);

/* Dies if there is none. */
Subject builtin_named(const char *name);

/* That one, or all for NULL. The caller frees the list. */
Subject *builtins_named(const char *name, size_t *count);

#endif
