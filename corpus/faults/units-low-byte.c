/* Kind: units
 * Horspool's table is indexed by a unit's low byte, and a unit whose low byte has the last one's shift
 * of 0 is taken for that unit. */
#include "twin.h"

ptrdiff_t search(const uint32_t *t, size_t n, const uint32_t *p, size_t m)
{
    size_t shift[256];
    if (m == 0 || m > n)
        return m ? -1 : 0;
    for (size_t i = 0; i < 256; i++)
        shift[i] = m;
    for (size_t j = 0; j < m; j++)
        shift[p[j] & 0xff] = m - 1 - j;
    for (size_t i = 0; i <= n - m; i += MAX(shift[t[i + m - 1] & 0xff], 1))
        if (shift[t[i + m - 1] & 0xff] == 0 &&
            same((const u8 *)(t + i), (const u8 *)p, (m - TWIN(1, 0)) * sizeof *p))
            return (ptrdiff_t)i;
    return -1;
}
