/* One run of verify, as its stages see it. */
#ifndef CHECK_VERIFY_VERIFICATION_H
#define CHECK_VERIFY_VERIFICATION_H

#include "check/verify/judging.h"

typedef struct {
    Generator generator;
    const Setup *setup;
    Judging judging;
    Study study;
    bool studied;
    Sizes sizes;
    bool has_moved; /* to another CPU than the first */
    size_t offered; /* in the stage at hand */
} Verification;

/* The stages that need more than a generator has. The first comes before those of stage_at, and the others
 * after them; NULL past the last. */
Stage vectors_stage(Effort effort);
const Stage *late_stage_at(size_t index);

/* Learns of the search what the stage needs. Gives why it cannot be run after all, or NULL; `loses_nothing` is
 * set if that is because it does not apply. */
const char *prepare_stage(Verification *run, const Stage *stage, bool *loses_nothing);

#endif
