/* Kind: pitfall
 * Options: --shape index
 * Dumitru's table is indexed by a character. Where char is signed, as it is made here, a byte above
 * 127 is a negative index. */
#include "../twin.h"

typedef TWIN(signed char, unsigned char) Letter;

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const Letter *t = text, *p = pat;
    ptrdiff_t bc[256];
    for (size_t c = 0; c < 256; c++)
        bc[c] = -1;
    for (size_t j = 0; j < m; j++)
        bc[p[j]] = (ptrdiff_t)j;
    for (size_t i = 0, k = 0;;) {
        if (k == m)
            return (ptrdiff_t)i;
        if (i + m > n)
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
