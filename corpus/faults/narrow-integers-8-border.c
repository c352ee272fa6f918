/* Kind: narrow-integers
 * KMP keeps its borders in bytes. After a mismatch behind a border of 256 or more it falls back to
 * the wrong place. */
#include "twin.h"

typedef TWIN(uint8_t, size_t) Border;

static size_t step(const u8 *p, const Border *border, size_t j, u8 c)
{
    while (j > 0 && p[j] != c)
        j = border[j];
    return p[j] == c ? j + 1 : 0;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    Border *border = allocate(m + 1, sizeof *border);
    for (size_t j = 1, k = 0; j < m; j++) {
        k = step(p, border, k, p[j]);
        border[j + 1] = (Border)k;
    }
    size_t i = 0, j = 0;
    while (i < n && j < m)
        j = step(p, border, j, t[i++]);
    free(border);
    return pointer_to(t, j == m ? i - m : NONE);
}
