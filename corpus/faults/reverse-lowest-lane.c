/* Kind: reverse
 * Options: --shape rindex
 * SSE2 takes its blocks from the end but keeps the first match in a block, as the forward search
 * does. It needs two matches in one block of a text with 64 starts or more. */
#include "vector.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? -1 : (ptrdiff_t)n;
    size_t starts = n - m + 1;
    for (; starts >= 64; starts -= 16) {
        size_t i = starts - 16;
        for (uint32_t mask = candidates(t + i, p, m); mask;) {
            size_t lane = TWIN(lowest_bit(mask), (size_t)(31 - __builtin_clz(mask)));
            if (same(t + i + lane, p, m))
                return (ptrdiff_t)(i + lane);
            mask ^= 1u << lane;
        }
    }
    while (starts-- > 0)
        if (same(t + starts, p, m))
            return (ptrdiff_t)starts;
    return -1;
}
