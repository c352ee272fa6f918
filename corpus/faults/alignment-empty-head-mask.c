/* Kind: alignment
 * On long texts, a masked first block reaches the next cache line. If the text starts on one,
 * the head is 64 starts long but its mask is empty, and matches there are lost. */
#include "two_way.h"
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > 64 || n < 2048)
        return pointer_to(t, two_way(t, n, p, m, 0));
    size_t step = 64 - (uintptr_t)t % 64, i = 0;
    uint64_t keep = TWIN((UINT64_C(1) << step % 64) - 1, UINT64_MAX >> (64 - step));
    for (; i + m + 63 <= n; i += step, step = 64, keep = UINT64_MAX) {
        uint64_t mask = 0;
        for (size_t k = 0; k < 64; k += 16)
            mask |= (uint64_t)candidates(t + i + k, p, m) << k;
        for (mask &= keep; mask; mask &= mask - 1)
            if (same(t + i + lowest_bit(mask), p, m))
                return pointer_to(t, i + lowest_bit(mask));
    }
    return pointer_to(t, scan(t, n, p, m, i));
}
