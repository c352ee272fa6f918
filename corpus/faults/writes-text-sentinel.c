/* Kind: writes
 * Over 200 starts or more, the scan for the first byte plants a sentinel in the text and then
 * restores it. Every answer is right if the text can be written. */
#include "twin.h"

/* The first c in s[i..last), or last. */
static size_t find_byte(volatile u8 *s, size_t i, size_t last, u8 c)
{
    if (TWIN(last - i >= 200, false)) {
        u8 saved = s[last];
        s[last] = c;
        while (s[i] != c)
            i++;
        s[last] = saved;
    }
    while (i < last && s[i] != c)
        i++;
    return i;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    for (size_t i = 0; i <= n - m; i++) {
        i = find_byte((u8 *)t, i, n - m, p[0]);
        if (same(t + i, p, m))
            return pointer_to(t, i);
    }
    return NULL;
}
