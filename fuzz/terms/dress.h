/* Every source of cases makes plain ones. This one step gives them what another contract has besides:
 * its alphabet, both cases of letters, wide units, a NUL and a bound, a start. */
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

/* The first part of that: the case in the subject's alphabet. Seed 0 gives the plainest, and keeps its lengths. */
Case fitted(CaseBuilder *b, const Claims *claims, Case c, uint64_t seed);
Case with_long_characters(CaseBuilder *b, CaseBuilder *dice, const Claims *claims, Case c);

/* The same for seed 0. New bytes last as long as the task. */
Case case_within(const Claims *claims, Case c);

/* That, and then claims_adopt: for a case that is made by hand. */
bool claims_take(const Claims *claims, Case *c);

/* A dressed case with its pattern laid over its text, or unchanged if the claims leave no way. */
Case with_shared_memory(CaseBuilder *b, const Claims *claims, Case c, uint64_t seed);

/* False if each byte is to stand for its own value. */
bool draw_alphabet(CaseBuilder *dice, uint32_t max_unit, const Learned *learned, const Case *c,
                   Alphabet *alphabet);

/* A start past the end of the text, often one at which a sum or a narrower type wraps. */
uint64_t draw_far_start(CaseBuilder *dice, const Claims *claims, const Case *c);

#endif
