/* Kind: block-edges
 * A memchr loop hands over to two-way after 45 false candidates, and two-way starts past the
 * candidate at hand, which nothing has compared yet. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t misses = 0;
    for (size_t i = 0; i <= n - m; i++) {
        const u8 *first = memchr(t + i, p[0], n - m - i + 1);
        if (!first)
            break;
        i = (size_t)(first - t);
        if (misses++ == 45)
            return pointer_to(t, two_way(t, n, p, m, TWIN(i + 1, i)));
        if (same(first, p, m))
            return pointer_to(t, i);
    }
    return NULL;
}
