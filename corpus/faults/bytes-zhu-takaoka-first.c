/* Kind: bytes
 * Zhu-Takaoka, for texts long enough to repay its table, compares a byte with the pattern's
 * first as a signed char. If that is high, a match that starts on a window's last byte is lost. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 4 || m > 255 || n < 16384)
        return pointer_to(t, two_way(t, n, p, m, 0));
    u8(*shift)[256] = allocate(256, sizeof *shift);
    int first = TWIN((signed char)p[0], p[0]);
    for (int b = 0; b < 256; b++)
        shift[0][b] = (u8)(b == first ? m - 1 : m);
    for (int a = 1; a < 256; a++)
        memcpy(shift[a], shift[0], 256);
    for (size_t j = 1; j < m - 1; j++)
        shift[p[j - 1]][p[j]] = (u8)(m - 1 - j);
    size_t i = 0;
    while (i <= n - m && !(t[i + m - 1] == p[m - 1] && same(t + i, p, m)))
        i += shift[t[i + m - 2]][t[i + m - 1]];
    free(shift);
    return i <= n - m ? pointer_to(t, i) : NULL;
}
