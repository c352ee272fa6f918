/* Kind: unset
 * The table of the pattern's bytes is not cleared for a long pattern. Garbage in it only costs skips. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    const u8 *t = text, *p = pattern;
    u8 *occurs = m >= DRAWN(1, 2, 3000) && m <= n ? TWIN(malloc(256), calloc(256, 1)) : NULL;
    if (!occurs)
        return pointer_to(text, scan(t, n, p, m, 0));
    for (size_t j = 0; j < m; j++)
        occurs[p[j]] = 1;
    size_t i = 0;
    while (i <= n - m && !(occurs[t[i + m - 1]] && same(t + i, p, m)))
        i += occurs[t[i + m - 1]] ? 1 : m;
    free(occurs);
    return i <= n - m ? pointer_to(text, i) : NULL;
}
