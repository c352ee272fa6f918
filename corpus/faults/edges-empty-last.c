/* Kind: edges
 * Options: --shape rindex
 * The first start to try is clamped to the text's last byte, so the empty pattern is found at n - 1
 * instead of n. */
#include "twin.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m > n)
        return -1;
    size_t i = n > 0 ? MIN(n - m, TWIN(n - 1, n)) : 0;
    do {
        if (same(t + i, p, m))
            return (ptrdiff_t)i;
    } while (i-- > 0);
    return -1;
}
