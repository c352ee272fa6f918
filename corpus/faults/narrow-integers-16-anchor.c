/* Kind: narrow-integers
 * SSE2 filters on the last pattern byte that differs from the first, and keeps its offset in 16
 * bits. Past 65535, it looks for that byte in the wrong place. */
#include "vector.h"

typedef TWIN(uint16_t, size_t) Offset;

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t last = m - 1, i = 0;
    while (last > 0 && p[last] == p[0])
        last--;
    Offset anchor = (Offset)last;
    for (; i + m + 15 <= n; i += 16) {
        uint32_t mask = lanes_equal(t + i, p[0]) & lanes_equal(t + i + anchor, p[last]);
        size_t at = confirm(t, i, mask, p, m);
        if (at != NONE)
            return pointer_to(t, at);
    }
    return pointer_to(t, scan(t, n, p, m, i));
}
