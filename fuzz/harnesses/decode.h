/* From a fuzz engine's bytes to a case. The structure lies here, where both engines get it. */
#ifndef FUZZ_HARNESSES_DECODE_H
#define FUZZ_HARNESSES_DECODE_H

#include "fuzz/builder.h"

/* False for an input too short to mean anything. The case points into the builder. */
bool decode_case(const uint8_t *data, size_t size, CaseBuilder *builder, Case *c);

#endif
