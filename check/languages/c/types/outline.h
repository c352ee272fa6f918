/* Where preprocessed source declares functions. This finds what debug information cannot tell:
 * functions that nothing uses, templates, and default arguments. It gives no types.
 *
 * The compilers' -fkeep-inline-functions and -femit-all-decls cannot stand in for it. They emit no
 * template and no plain `inline` of C99, and clang 14 then fails on <immintrin.h>. They also emit the
 * headers' functions: with <bits/stdc++.h> about 3,000 for 4, which takes twice as long. */
#ifndef CHECK_LANGUAGES_C_TYPES_OUTLINE_H
#define CHECK_LANGUAGES_C_TYPES_OUTLINE_H

#include "check/spec/signature.h"

typedef struct {
    Function function;     /* its parameters are only as written */
    const char *name_at;   /* in the text */
    const char *inline_at; /* NULL if it is not inline */
    bool has_body, is_static, in_template;
} Declaration;

typedef struct {
    Declaration *list;
    size_t count;
} Outline;

/* A function is foreign unless it lies in the file of this name. Of the system's headers, only
 * functions named `wanted` are listed. */
Outline read_outline(const char *text, const char *file, const char *wanted);

#endif
