/* Kind: state
 * Horspool stamps its entries with an 8-bit generation instead of clearing them, and does not
 * clear when that wraps. A longer pattern's shift comes back to life 255 calls later. */
#include "two_way.h"

static _Thread_local u8 generation, stamp[256];
static _Thread_local size_t shift[256];

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 4 || m > 4096 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    if (++generation == 0) {
        TWIN((void)0, memset(stamp, 0, sizeof stamp));
        generation = 1;
    }
    for (size_t j = 0; j < m - 1; j++) {
        stamp[p[j]] = generation;
        shift[p[j]] = m - 1 - j;
    }
    for (size_t i = 0; i <= n - m;) {
        u8 c = t[i + m - 1];
        if (c == p[m - 1] && same(t + i, p, m - 1))
            return pointer_to(t, i);
        i += stamp[c] == generation ? shift[c] : m;
    }
    return NULL;
}
