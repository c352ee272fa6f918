/* The paths of a search for x86 that picks one by the CPU's features. Each gives the first start, from i on,
 * that it has not ruled out. */
#ifndef DISPATCH_H
#define DISPATCH_H

#include "twin.h"

#ifdef __x86_64__
#include <immintrin.h>

__attribute__((target("avx2"))) static size_t skip_by_avx2(const u8 *t, size_t starts, u8 first,
                                                           size_t i)
{
    for (; i + 32 <= starts; i += 32) {
        __m256i block = _mm256_loadu_si256((const void *)(t + i));
        int lanes = _mm256_movemask_epi8(_mm256_cmpeq_epi8(block, _mm256_set1_epi8((char)first)));
        if (lanes)
            return i + (size_t)__builtin_ctz((unsigned)lanes);
    }
    return i;
}

/* It looks at the lanes in `mask`. */
static size_t skip_by_sse2(const u8 *t, size_t starts, u8 first, size_t i, int mask)
{
    for (; i + 16 <= starts; i += 16) {
        __m128i block = _mm_loadu_si128((const void *)(t + i));
        int lanes = _mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_set1_epi8((char)first))) & mask;
        if (lanes)
            return i + (size_t)__builtin_ctz((unsigned)lanes);
    }
    return i;
}
#endif

#endif
