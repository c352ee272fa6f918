/* `fast` on NEON, which every little-endian AArch64 has. */
#include "fast.h"

#ifdef FAST_NEON
#include <arm_neon.h>

#define TARGET
typedef uint8x16_t Vector, Lanes;

static Vector splat(u8 byte)
{
    return vdupq_n_u8(byte);
}

static Lanes same(Vector a, Vector b)
{
    return vceqq_u8(a, b);
}

/* Lane k keeps bit k % 8, so each half adds up to one byte of the answer. */
static uint64_t bits(Lanes lanes)
{
    lanes &= vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    return vaddv_u8(vget_low_u8(lanes)) | (uint64_t)vaddv_u8(vget_high_u8(lanes)) << 8;
}

#include "fast_loop.h"

const kmpcheck_algorithm kmpcheck_fast_neon = {
    .name = "fast-neon",
    .summary = "fast on NEON, 16 bytes a vector",
    FAST_HOOKS,
};
#endif
