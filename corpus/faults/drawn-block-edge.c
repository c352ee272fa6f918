/* Kind: block-edges
 * The text is searched in blocks, which overlap by one byte too few. The size is only ever added. */
#include "kmp.h"

enum { BLOCK = DRAWN(2, 20000, 95000) };

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t *border = new_borders(p, m);
    size_t overlap = m - 1 - TWIN((m > 2), 0);
    size_t found = NONE;
    for (size_t start = 0; start < n && found == NONE; start += BLOCK + m) {
        size_t at = kmp(t + start, MIN(n - start, BLOCK + m + overlap), p, m, border);
        found = at == NONE ? NONE : start + at;
    }
    free(border);
    return pointer_to(t, found);
}
