/* A user's setting as a number or one of some names. If it is neither, these refuse the task, naming
 * `what`. */
#ifndef BASE_PARSE_H
#define BASE_PARSE_H

#include "base/basics.h"

uint64_t parse_number(const char *what, const char *text, uint64_t least, uint64_t most);

/* The index of `text` among the names. */
size_t parse_choice(const char *what, const char *text, const char *const *names, size_t count);

#endif
