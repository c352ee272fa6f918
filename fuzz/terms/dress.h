/* Every source of cases makes plain ones. This one step gives them what another contract has besides:
 * both cases of letters, wide units, a NUL and a bound, a start. */
#ifndef FUZZ_TERMS_DRESS_H
#define FUZZ_TERMS_DRESS_H

#include "fuzz/builder.h"
#include "oracle/subject.h"

/* What stands in a subject's own code. */
typedef struct {
    const size_t *numbers; /* from the least */
    size_t number_count;
    const Bytes *literals;
    size_t literal_count;
} Learned;

/* The same seed gives the same case, which may point into the builder but leaves its own case as it is.
 * One that cannot be put under the contract comes back unchanged. */
Case dress(CaseBuilder *b, const Claims *claims, const Learned *learned, Case c, uint64_t seed);

/* False if each byte is to stand for its own value. */
bool draw_alphabet(CaseBuilder *dice, uint32_t max_unit, const Learned *learned, const Case *c,
                   Alphabet *alphabet);

/* A start past the end of the text, often one at which a sum or a narrower type wraps. */
uint64_t draw_far_start(CaseBuilder *dice, const Claims *claims, const Case *c);

#endif
