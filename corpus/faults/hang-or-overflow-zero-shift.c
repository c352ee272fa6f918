/* Kind: hang-or-overflow
 * Horspool on hashed pairs caps its byte-wide shifts at 256 instead of 255. For m over 256, a pair
 * that the pattern lacks shifts by 0 for ever. */
#include "vector.h"

static u8 pair(const u8 *s)
{
    return (u8)(s[0] * 5 + s[1]);
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < 3)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    const size_t cap = TWIN(256, 255);
    volatile u8 shift[256]; /* volatile, or a compiler may assume that the loop ends */
    for (size_t h = 0; h < 256; h++)
        shift[h] = (u8)MIN(m - 1, cap);
    for (size_t j = 0; j < m - 2; j++)
        shift[pair(p + j)] = (u8)MIN(m - 2 - j, cap);
    for (size_t i = 0; i <= n - m; i += shift[pair(t + i + m - 2)])
        if (t[i + m - 1] == p[m - 1] && same(t + i, p, m - 1))
            return pointer_to(t, i);
    return NULL;
}
