/* Kind: block-edges
 * After so many false candidates it hands over to two-way, but from behind the last of them. */
#include "two_way.h"

enum { PATIENCE = DRAWN(3, 4500, 15000) };

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m > 64)
        return pointer_to(t, two_way(t, n, p, m, 0));
    for (size_t i = 0, misses = 0; i <= n - m; i++) {
        if (t[i] != p[0] || t[i + m - 1] != p[m - 1])
            continue;
        if (same(t + i, p, m))
            return (void *)(t + i);
        if (++misses == PATIENCE)
            return pointer_to(t, two_way(t, n, p, m, MIN(i + TWIN(m, 1), n - m + 1)));
    }
    return NULL;
}
