/* `fast` on AVX2. */
#include "fast.h"

#ifdef FAST_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
typedef __m256i Vector, Lanes;

TARGET static Vector splat(u8 byte)
{
    return _mm256_set1_epi8((char)byte);
}

TARGET static Lanes same(Vector a, Vector b)
{
    return _mm256_cmpeq_epi8(a, b);
}

TARGET static uint64_t bits(Lanes lanes)
{
    return (uint32_t)_mm256_movemask_epi8(lanes);
}

#include "fast_loop.h"

const kmpcheck_algorithm kmpcheck_fast_avx2 = {
    .name = "fast-avx2",
    .summary = "fast on AVX2, 32 bytes a vector",
    .supported = has_avx2,
    FAST_HOOKS,
};
#endif
