/* Inputs on which some well-known search is quadratic. */
#ifndef FUZZ_HOSTILE_H
#define FUZZ_HOSTILE_H

#include "fuzz/builder.h"

size_t hostile_family_count(void);

/* Sets the builder's pattern to m >= 1 bytes and its text to n. The case points into the builder. */
Case hostile_case(CaseBuilder *b, size_t family, size_t m, size_t n);

#endif
