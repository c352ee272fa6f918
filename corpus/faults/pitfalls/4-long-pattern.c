/* Kind: pitfall
 * Options: --shape index
 * Dumitru's search stops when i > n - m, and its type demands m <= n. In size_t the difference
 * wraps for a longer pattern, and the search reads past the text. */
#include "../twin.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    ptrdiff_t bc[256];
    for (size_t c = 0; c < 256; c++)
        bc[c] = -1;
    for (size_t j = 0; j < m; j++)
        bc[p[j]] = (ptrdiff_t)j;
    for (size_t i = 0, k = 0;;) {
        if (k == m)
            return (ptrdiff_t)i;
        if (TWIN(i > n - m, i + m > n))
            return -1;
        if (t[i + m - 1 - k] == p[m - 1 - k]) {
            k++;
        } else {
            ptrdiff_t shiftbc = (ptrdiff_t)(m - k - 1) - bc[t[i + m - 1 - k]];
            i += (size_t)MAX(1, shiftbc);
            k = 0;
        }
    }
}
