/* Kind: hang-or-overflow
 * A long pattern with room to move is searched in strides, but the stride is left at 0. */
#include "two_way.h"

enum { LONG = DRAWN(16, 12000, 40000) };

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < LONG || n < 2 * m)
        return pointer_to(t, two_way(t, n, p, m, 0));
    size_t stride = TWIN(0, m);
    for (size_t start = 0; start <= n - m; start += stride) {
        size_t at = two_way(t, MIN(n, start + stride + m - 1), p, m, start);
        if (at != NONE)
            return (void *)(t + at);
    }
    return NULL;
}
