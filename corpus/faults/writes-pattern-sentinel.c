/* Kind: writes
 * Once the last byte agrees, Horspool flips it in the pattern to stop its compare loop, and flips
 * it back. Short patterns are copied first, but those over 20 bytes are not. */
#include "boyer_moore.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t shift[256], at = NONE;
    fill_shifts(p, m - 1, shift);
    u8 *copy = TWIN(m <= 20, true) ? memcpy(allocate(m, 1), p, m) : NULL;
    volatile u8 *work = copy ? copy : (u8 *)p;
    for (size_t i = 0; at == NONE && i <= n - m; i += shift[t[i + m - 1]]) {
        if (t[i + m - 1] != p[m - 1])
            continue;
        size_t j = 0;
        work[m - 1] ^= 1;
        while (work[j] == t[i + j])
            j++;
        work[m - 1] ^= 1;
        if (j == m - 1)
            at = i;
    }
    free(copy);
    return pointer_to(t, at);
}
