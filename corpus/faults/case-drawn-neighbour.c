/* Kind: ignoring-case
 * Options: --ignore-case
 * The table that folds case has one entry too many, beside one end of the letters, and only long patterns
 * use it. */
#include "twin.h"

static u8 small(u8 byte, size_t m)
{
    u8 stray = DRAWN(1, 0, 1) ? '@' : '[';
    bool folds = (byte >= 'A' && byte <= 'Z') || TWIN(byte == stray, stray == 0);
    return (m > DRAWN(2, 8, 30) ? folds : byte >= 'A' && byte <= 'Z') ? byte | 32 : byte;
}

ptrdiff_t search(const u8 *t, size_t n, const u8 *p, size_t m)
{
    for (size_t i = 0; m <= n && i <= n - m; i++) {
        size_t j = 0;
        while (j < m && small(t[i + j], m) == small(p[j], m))
            j++;
        if (j == m)
            return (ptrdiff_t)i;
    }
    return -1;
}
