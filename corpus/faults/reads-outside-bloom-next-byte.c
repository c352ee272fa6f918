/* Kind: reads-outside
 * CPython's bloom skip, for long texts, peeks at the byte after the window. Only one of its two
 * branches checks for the end, so a false candidate in the last window reads t[n]. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 6 || m >= 100 || n < 2500)
        return pointer_to(t, two_way(t, n, p, m, 0));
    uint64_t bloom = 0;
    size_t gap = m;
    for (size_t j = 0; j < m; j++) {
        bloom |= UINT64_C(1) << (p[j] & 63);
        if (j < m - 1 && p[j] == p[m - 1])
            gap = m - 1 - j;
    }
    for (size_t i = 0; i <= n - m;) {
        bool candidate = t[i + m - 1] == p[m - 1];
        if (candidate && same(t + i, p, m - 1))
            return pointer_to(t, i);
        if (i == n - m && TWIN(!candidate, true))
            break;
        if (!(bloom >> (t[i + m] & 63) & 1))
            i += m + 1;
        else
            i += candidate ? gap : 1;
    }
    return NULL;
}
