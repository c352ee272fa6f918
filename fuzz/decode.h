/* From a fuzz engine's bytes to a case. The structure lies here, where both engines get it. */
#ifndef FUZZ_DECODE_H
#define FUZZ_DECODE_H

#include "draft.h"

/* False for an input too short to mean anything. The case points into the draft. */
bool decode_case(const uint8_t *data, size_t size, Draft *draft, Case *c);

#endif
