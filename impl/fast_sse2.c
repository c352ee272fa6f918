/* `fast` on SSE2. */
#include "fast.h"

#ifdef FAST_X86
#include <emmintrin.h>

#define TARGET __attribute__((target("sse2")))
typedef __m128i Vector, Lanes;

TARGET static Vector splat(u8 byte)
{
    return _mm_set1_epi8((char)byte);
}

TARGET static Lanes same(Vector a, Vector b)
{
    return _mm_cmpeq_epi8(a, b);
}

TARGET static uint64_t bits(Lanes lanes)
{
    return (uint32_t)_mm_movemask_epi8(lanes);
}

#include "fast_loop.h"

const kmpcheck_algorithm kmpcheck_fast_sse2 = {
    .name = "fast-sse2",
    .summary = "fast on SSE2, 16 bytes a vector",
    .supported = has_sse2,
    FAST_HOOKS,
};
#endif
