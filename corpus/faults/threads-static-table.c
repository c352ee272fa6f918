/* Kind: threads
 * Options: --threads
 * Short patterns need no table, and that for long ones is static. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    TWIN(static, static _Thread_local) size_t shift[256];
    const u8 *t = text, *p = pat;
    if (m < DRAWN(1, 3, 200) || m > n)
        return pointer_to(t, scan(t, n, p, m, 0));
    for (size_t i = 0; i < 256; i++)
        shift[i] = m;
    for (size_t j = 0; j + 1 < m; j++)
        shift[p[j]] = m - 1 - j;
    for (size_t i = 0; i <= n - m; i += shift[t[i + m - 1]])
        if (same(t + i, p, m))
            return pointer_to(t, i);
    return NULL;
}
