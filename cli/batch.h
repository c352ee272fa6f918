/* Cases with their right answers, packed without pointers to be sent to another process. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "truth.h"

/* All zeros is an empty one. */
typedef struct {
    Buffer records, starts;
    size_t count;
    Buffer scratch;
} Batch;

void batch_add(Batch *batch, const Case *c, const Truth *truth);

/* Asks the oracle, and adds the case. */
void batch_add_judged(Batch *batch, const Case *c, unsigned questions);

/* Where in `records` a case starts; for `count`, where they end. */
size_t batch_start(const Batch *batch, size_t index);

/* The case points into the batch. `truth` may be NULL. */
Case batch_case(const Batch *batch, size_t index, Truth *truth);

/* Unpacks one record, and returns its size. */
size_t batch_read(const uint8_t *record, Case *c, Truth *truth);

void batch_clear(Batch *batch);
void batch_free(Batch *batch);

#endif
