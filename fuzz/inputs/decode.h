/* The first input format: one case of modest size. */
#ifndef FUZZ_INPUTS_DECODE_H
#define FUZZ_INPUTS_DECODE_H

#include "fuzz/builder.h"

/* False for an input too short to mean anything. The case points into the builder. */
bool decode_case(const uint8_t *data, size_t size, CaseBuilder *builder, Case *c);

#endif
