/* Kind: tables
 * KMP's table tries a border, the border of that, and then starts afresh. It is wrong only where a
 * third nested border is the one that extends. */
#include "kmp.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t *border = allocate(m + 1, sizeof *border);
    for (size_t j = 1, k = 0; j < m; j++) {
        if (k > 0 && p[j] != p[k])
            k = border[k];
        while (k > 0 && p[j] != p[k])
            k = TWIN(0, border[k]);
        if (p[j] == p[k])
            k++;
        border[j + 1] = k;
    }
    size_t at = kmp(t, n, p, m, border);
    free(border);
    return pointer_to(t, at);
}
