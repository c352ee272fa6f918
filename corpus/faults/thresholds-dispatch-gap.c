/* Kind: thresholds
 * A hybrid sends patterns under 750 bytes to Horspool and those over 750 to two-way, once the text
 * is long enough to pay for tables. Nothing takes m = 750. */
#include "boyer_moore.h"
#include "two_way.h"

static size_t horspool(const u8 *t, size_t n, const u8 *p, size_t m)
{
    size_t shift[256];
    fill_shifts(p, m - 1, shift);
    for (size_t i = 0; i <= n - m; i += shift[t[i + m - 1]])
        if (t[i + m - 1] == p[m - 1] && same(t + i, p, m - 1))
            return i;
    return NONE;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t at = NONE;
    if (n - m < 48)
        at = scan(t, n, p, m, 0);
    else if (m < 750)
        at = horspool(t, n, p, m);
    else if (TWIN(m > 750, m >= 750))
        at = two_way(t, n, p, m, 0);
    return pointer_to(t, at);
}
