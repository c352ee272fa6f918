/* Where preprocessed source declares functions. This finds what debug information cannot tell:
 * functions that nothing uses, templates, and default arguments. It gives no types. */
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
