/* Kind: block-edges
 * SSE2 on long texts joins two masks in a signed integer and tests it with > 0. A candidate at the
 * last of a block's 32 starts hides the whole block. */
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t i = 0;
    for (; n >= 160 && i + m + 31 <= n; i += 32) {
        uint32_t mask = candidates(t + i, p, m) | candidates(t + i + 16, p, m) << 16;
        size_t at = TWIN((int32_t)mask, mask) > 0 ? confirm(t, i, mask, p, m) : NONE;
        if (at != NONE)
            return pointer_to(t, at);
    }
    return pointer_to(t, scan(t, n, p, m, i));
}
