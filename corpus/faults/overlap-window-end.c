/* Kind: no-overlap
 * Options: --no-overlap
 * After a match, the loop bounds the next window's start and not its end. */
#include "twin.h"

size_t count(const u8 *t, size_t n, const u8 *p, size_t m)
{
    size_t found = 0;
    for (size_t i = 0; (i = scan(t, n, p, m, i)) != NONE; i += !m) {
        do {
            found++;
            i += m;
        } while (m && TWIN(i < n, m <= n - i) && same(t + i, p, m));
    }
    return found;
}
