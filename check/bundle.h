/* Files carried inside the program, so that it works wherever it is copied: the vectors, the fuzz
 * seeds, and what `verify` and `fuzz` put around a subject. ci/package/bundle.sh writes the
 * table. */
#ifndef CHECK_BUNDLE_H
#define CHECK_BUNDLE_H

#include <stdint.h>

typedef struct {
    const char *name; /* without its folder, unless it is a seed; NULL after the last */
    const uint8_t *start, *end;
} Bundled;

extern const Bundled bundle[];

/* What is compiled for another CPU, by its path in the source tree. */
extern const Bundled bundled_sources[];

/* Writes all of those into a folder within the temporary one, once, and returns that. */
const char *unbundle_sources(void);

/* Writes one into the temporary folder and returns its path. */
char *unbundle(const char *name);

#endif
