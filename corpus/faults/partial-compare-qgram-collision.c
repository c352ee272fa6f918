/* Kind: partial-compare
 * Horspool on hashed pairs, as in glibc. The shift after a false candidate goes to the last
 * pair's previous occurrence, though the window's pair is only known to have its hash. */
#include "two_way.h"

static u8 hash(const u8 *s)
{
    return (u8)(s[0] - (s[-1] << 3));
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 8 || m > 255 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    u8 seen[256] = {0};
    size_t again = m - 1;
    for (size_t j = 1; j < m - 1; j++)
        if (TWIN(same(p + j - 1, p + m - 2, 2), hash(p + j) == hash(p + m - 1)))
            again = m - 1 - j;
    for (size_t j = 1; j < m; j++)
        seen[hash(p + j)] = (u8)j;
    for (size_t i = 0; i <= n - m;) {
        size_t shift = m - 1 - seen[hash(t + i + m - 1)];
        if (shift == 0 && same(t + i, p, m))
            return pointer_to(t, i);
        i += shift ? shift : again;
    }
    return NULL;
}
