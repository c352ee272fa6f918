/* Kind: tables
 * KMP builds its borders only as far as the text has matched, 512 at a time, and starts each
 * batch from an empty border. Borders that grow across that place come out too short. */
#include "kmp.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t *border = allocate(m + 1, sizeof *border), built = 1, at = NONE;
    for (size_t i = 0, j = 0; i < n && at == NONE; i++) {
        if (j > built) {
            size_t k = TWIN(0, border[built]);
            for (size_t end = MIN(m, built + 512); built < end; built++)
                border[built + 1] = k = advance(p, m, border, k, p[built]);
        }
        if ((j = advance(p, m, border, j, t[i])) == m)
            at = i + 1 - m;
    }
    free(border);
    return pointer_to(t, at);
}
