/* Kind: target
 * Options: --target riscv64
 * Horspool for short patterns marks a byte that the pattern lacks with -1 in a table of char. Where
 * char is unsigned, that reads as 255. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > 100)
        return pointer_to(t, scan(t, n, p, m, 0));
    TWIN(char, signed char) last[256];
    memset(last, -1, sizeof last);
    for (size_t j = 0; j + 1 < m; j++)
        last[p[j]] = (char)j;
    for (size_t i = 0; m <= n && i <= n - m;) {
        if (same(t + i, p, m))
            return pointer_to(t, i);
        ptrdiff_t shift = (ptrdiff_t)m - 1 - last[t[i + m - 1]];
        i += (size_t)(shift < 0 ? -shift : shift);
    }
    return NULL;
}
