/* Kind: edges
 * Options: --shape index
 * Sunday gives up one byte early after its longest jump, so it loses a match that ends the text and
 * follows a byte that the pattern lacks. */
#include "boyer_moore.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? -1 : 0;
    size_t shift[256];
    fill_shifts(p, m, shift);
    for (size_t i = 0; i <= n - m; i += shift[t[i + m]]) {
        if (same(t + i, p, m))
            return (ptrdiff_t)i;
        size_t left = n - m - i;
        if (left == 0 || (shift[t[i + m]] > m && left <= TWIN(m + 1, m)))
            break;
    }
    return -1;
}
