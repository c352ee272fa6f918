/* Kind: hang-or-overflow
 * Tuned Boyer-Moore clamps its 16-bit shifts, but not the one taken after a false candidate. If
 * that is a multiple of 65536, the search stands still. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 2 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    uint16_t shift[256];
    for (size_t c = 0; c < 256; c++)
        shift[c] = (uint16_t)MIN(m, UINT16_MAX);
    size_t gap = m, work = 0;
    for (size_t j = 0; j < m; j++) {
        shift[p[j]] = (uint16_t)MIN(m - 1 - j, UINT16_MAX);
        if (j < m - 1 && p[j] == p[m - 1])
            gap = m - 1 - j;
    }
    uint16_t again = (uint16_t)TWIN(gap, MIN(gap, UINT16_MAX));
    for (size_t i = 0; i <= n - m;) {
        size_t skip = shift[t[i + m - 1]];
        if (skip == 0 && t[i] == p[0]) {
            if (same(t + i, p, m))
                return pointer_to(t, i);
            if (gap < m / 4 && (work += m) > 4 * i + 8 * m)
                return pointer_to(t, two_way(t, n, p, m, i));
        }
        i += skip ? skip : again;
    }
    return NULL;
}
