/* Comparing many bytes at once, right in both twins. Without SSE2, a loop stands in for it. */
#include "twin.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Bit k tells whether s[k] is c. Reads 16 bytes. */
static inline uint32_t lanes_equal(const u8 *s, u8 c)
{
#ifdef __SSE2__
    __m128i block;
    memcpy(&block, s, sizeof block);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_set1_epi8((char)c)));
#else
    uint32_t mask = 0;
    for (unsigned k = 0; k < 16; k++)
        mask |= (uint32_t)(s[k] == c) << k;
    return mask;
#endif
}

/* Which of the 16 starts from s on have the pattern's first and last byte. Reads m + 15 bytes. */
static inline uint32_t candidates(const u8 *s, const u8 *p, size_t m)
{
    return lanes_equal(s, p[0]) & lanes_equal(s + m - 1, p[m - 1]);
}

static inline size_t lowest_bit(uint64_t mask)
{
    return (size_t)__builtin_ctzll(mask);
}

/* The first start i + k that matches and has bit k in the mask, or NONE. */
static inline size_t confirm(const u8 *t, size_t i, uint32_t mask, const u8 *p, size_t m)
{
    for (; mask; mask &= mask - 1)
        if (same(t + i + lowest_bit(mask), p, m))
            return i + lowest_bit(mask);
    return NONE;
}

/* The first match that starts at or after i, or NONE. The pattern is not empty. */
static inline size_t vector_scan(const u8 *t, size_t n, const u8 *p, size_t m, size_t i)
{
    for (; i + m + 15 <= n; i += 16) {
        size_t at = confirm(t, i, candidates(t + i, p, m), p, m);
        if (at != NONE)
            return at;
    }
    return scan(t, n, p, m, i);
}

/* Eight bytes, with s[0] lowest. */
static inline uint64_t load_word(const u8 *s)
{
    uint64_t word;
    memcpy(&word, s, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}
