/* Finds the function to test among those that an object file or library exports. */
#ifndef CLI_SYMBOLS_H
#define CLI_SYMBOLS_H

#include "target.h"

/* For a stream, both are the part before "_open". */
typedef struct {
    char *linked;  /* as the linker knows it */
    char *written; /* as in the source, without parameters */
} Symbol;

/* `wanted` is either form of the name, or NULL for the only function. Dies listing the choices. */
Symbol choose_symbol(const Target *target, const char *path, const char *wanted);

#endif
