/* A search under test: how to call it, and what it claims to handle. */
#ifndef ORACLE_SUBJECT_H
#define ORACLE_SUBJECT_H

#include "impl/kmpcheck.h"
#include "oracle/truth.h"

typedef enum {
    SHAPE_MEMMEM,
    SHAPE_MEMRMEM,
    SHAPE_STRSTR,
    SHAPE_INDEX,
    SHAPE_RINDEX,
    SHAPE_COUNT,
    SHAPE_STREAM,
    SHAPE_BUILT_IN, /* every question, through the library's prepared patterns */
} Shape;

typedef struct {
    Shape shape;
    size_t min_pattern, max_pattern, padding;
} Claims;

typedef void *MemmemFunction(const void *text, size_t n, const void *pattern, size_t m);
typedef char *StrstrFunction(const char *text, const char *pattern);
typedef ptrdiff_t IndexFunction(const void *text, size_t n, const void *pattern, size_t m);
typedef size_t CountFunction(const void *text, size_t n, const void *pattern, size_t m);
typedef void *StreamOpen(const void *pattern, size_t m);
typedef void StreamFeed(void *stream, const void *chunk, size_t n, kmpcheck_found *found,
                        void *context);
typedef void StreamClose(void *stream);
typedef void AnyFunction(void);

typedef enum { BUILT_IN, SOURCE, LIBRARY, COMMAND } SubjectKind;

typedef struct Subject {
    SubjectKind kind;
    bool shape_assumed;
    const char *name; /* as the user gave it */
    const char *summary;
    Claims claims;

    /* Where an outside function is found. */
    char *library;
    char *symbol, *written_symbol; /* as the linker knows it, and as in the source */
    char *preload;                 /* the sanitizers' runtime, if its code needs that */
    struct Sources *sources;       /* how a source is built */

    /* How it is called, in a process that has loaded it. */
    AnyFunction *function; /* of the type that the shape says */
    StreamOpen *open;
    StreamFeed *feed;
    StreamClose *close;
    const kmpcheck_algorithm *algorithm; /* NULL for the built-in naive search */
    const kmpcheck_algorithm *watched;   /* NULL if it marks no steps */
} Subject;

extern const char *const shape_names[SHAPE_BUILT_IN + 1];

/* The question whose answer a shape returns. */
Question shape_question(Shape shape);
unsigned shape_questions(Shape shape);

bool claims_cover(const Claims *claims, const Case *c);

/* The oracle is number 0, and the library's algorithms follow. False past the last. */
bool builtin_at(size_t index, Subject *subject);

/* The index for builtin_at, or NONE. */
size_t builtin_index(const char *name);

/* Dies if there is none. */
Subject builtin_named(const char *name);

/* That one, or all for NULL. The caller frees the list. */
Subject *builtins_named(const char *name, size_t *count);

#endif
