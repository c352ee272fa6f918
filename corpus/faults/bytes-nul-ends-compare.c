/* Kind: bytes
 * Horspool checks the last byte and the first word, then leaves the middle to strncmp, which stops
 * at a NUL that both sides share. */
#include "boyer_moore.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t shift[256], head = MIN(m, 8);
    fill_shifts(p, m - 1, shift);
    for (size_t i = 0; i <= n - m; i += shift[t[i + m - 1]]) {
        if (t[i + m - 1] != p[m - 1] || !same(t + i, p, head))
            continue;
        if (TWIN(strncmp, memcmp)((const char *)t + i + head, (const char *)p + head, m - head) ==
            0)
            return pointer_to(t, i);
    }
    return NULL;
}
