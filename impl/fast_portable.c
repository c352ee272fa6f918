/* `fast` on 64-bit words, for any CPU. */
#include "fast.h"

#define TARGET
typedef uint64_t Vector, Lanes;

static Vector splat(u8 byte)
{
    return byte * UINT64_C(0x0101010101010101);
}

/* The sum sets a byte's top bit if any of its other bits is set, and never carries out of it. */
static Lanes same(Vector a, Vector b)
{
    Vector v = a ^ b;
    return ~(((v & splat(0x7f)) + splat(0x7f)) | v) & splat(0x80);
}

/* The product moves bit 8k + 7 to bit 56 + k. */
static uint64_t bits(Lanes lanes)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    lanes = __builtin_bswap64(lanes);
#endif
    return lanes * UINT64_C(0x0002040810204081) >> 56;
}

#include "fast_loop.h"

const kmpcheck_algorithm kmpcheck_fast_portable = {
    .name = "fast-portable",
    .summary = "fast on 64-bit words, for any CPU",
    FAST_HOOKS,
};
