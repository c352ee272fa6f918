/* Reads the comparisons that one place in a search has made, a window each, as the hashes of those windows. */
#ifndef CHECK_LEARN_WINDOW_KEYS_H
#define CHECK_LEARN_WINDOW_KEYS_H

#include "check/learn/prober.h"

typedef struct {
    unsigned bits; /* that the keys differ in; 0 if they are too orderly to be hashes */
    /* If not 0, both sides were multiplied by a power that rises with the offset, modulo this. */
    uint64_t modulus;
    bool is_left_fixed; /* and so the pattern's hash, but for that power */
} Keying;

Keying keying_of(const Events *comparisons);

/* Windows with one hash get one key, in all calls with the same pattern and the same number of windows. */
uint64_t window_key(const Keying *keying, const Events *comparisons, size_t index);

#endif
