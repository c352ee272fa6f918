/* Files carried inside the program, so that it works wherever it is copied: the vectors, and what
 * `verify` and `fuzz` link a subject with. ci/bundle.sh writes the table. */
#ifndef CLI_BUNDLE_H
#define CLI_BUNDLE_H

#include <stdint.h>

typedef struct {
    const char *name; /* without its folder; NULL after the last */
    const uint8_t *start, *end;
} Bundled;

extern const Bundled bundle[];

#endif
