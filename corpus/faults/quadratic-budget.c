/* Kind: quadratic
 * Options: --linear
 * A first-and-last-byte filter hands over to two-way when its work outgrows the text passed, but
 * charges each candidate 1 instead of the bytes compared. It never hands over. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t work = 0;
    for (size_t i = 0; i <= n - m; i++) {
        if (t[i] != p[0] || t[i + m - 1] != p[m - 1])
            continue;
        size_t j = 1;
        while (j < m && t[i + j] == p[j])
            j++;
        if (j == m)
            return pointer_to(t, i);
        work += TWIN(1, j);
        if (work > 2 * i + 64)
            return pointer_to(t, two_way(t, n, p, m, i));
    }
    return NULL;
}
