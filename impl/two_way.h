/* The set-up of two-way, which `fast` shares. */
#ifndef KMPCHECK_TWO_WAY_H
#define KMPCHECK_TWO_WAY_H

#include "algorithm.h"

/* A critical factorization p[0..split) p[split..m). Once the right part has matched, the window
 * moves by `shift`, and the first `known` bytes of the new window are known to match. */
typedef struct {
    size_t split, shift, known;
} Factors;

/* With `backward`, that of p read from its end. */
Factors WATCHED(kmpcheck_factorize)(const u8 *p, size_t m, bool backward);

#endif
