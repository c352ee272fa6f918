/* Where preprocessed source declares functions. This finds what debug information cannot tell:
 * functions that nothing uses, templates, and default arguments. It gives no types.
 *
 * The compilers' -fkeep-inline-functions and -femit-all-decls cannot stand in for it. They emit no
 * template and no plain `inline` of C99, and clang 14 then fails on <immintrin.h>. They also emit the
 * headers' functions: with <bits/stdc++.h> about 3,000 for 4, which takes twice as long. */
#ifndef CHECK_LANGUAGES_C_TYPES_OUTLINE_H
#define CHECK_LANGUAGES_C_TYPES_OUTLINE_H

#include "check/spec/signature.h"
#include "check/spec/tokens.h"

typedef struct {
    Function function;     /* its parameters are only as written */
    const char *name_at;   /* in the text */
    const char *inline_at; /* NULL if it is not inline */
    bool has_body, is_static, in_template;
    bool only_reports; /* by its declaration, it can give its caller no part of an answer */
} Declaration;

typedef LIST_OF(Declaration) Outline;

/* A function is foreign unless it lies in the file of this name. Of the system's headers, only
 * functions named `wanted` are listed. */
Outline read_outline(const char *text, const char *file, const char *wanted);

/* Words that a ( follows without making them a function's name. */
#define NO_FUNCTIONS                                                                               \
    "__attribute__ __attribute __declspec __asm__ __asm asm alignas _Alignas decltype typeof "     \
    "__typeof__ __typeof noexcept throw requires explicit static_assert _Static_assert sizeof "    \
    "void char int long short unsigned bool"

/* At the first bracket of `(memmem)(`, which keeps a macro away, that name; else an empty token. */
Token bracketed_name(Token opening);

typedef struct {
    const char *file;
    size_t line;
    bool system; /* it is a header of the system */
} Marker;

/* False unless the token is a line of the preprocessor's such as: # 12 "search.c" 1 3 */
bool read_marker(Token token, Marker *marker);

/* A token of preprocessed text, and where it came from. */
typedef struct {
    Token token;
    Marker place;
} Cursor;

/* To the next token that is no line of the preprocessor's. */
void advance(Cursor *at);

#endif
