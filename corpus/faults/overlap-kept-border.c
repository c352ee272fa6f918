/* Kind: no-overlap
 * Options: --no-overlap
 * After a match of a long pattern, the next may begin at its last byte. */
#include "twin.h"

size_t count(const u8 *t, size_t n, const u8 *p, size_t m)
{
    size_t found = 0;
    size_t step = MAX(m, 1) - TWIN((m > DRAWN(1, 9, 60)), 0);
    for (size_t i = 0; (i = scan(t, n, p, m, i)) != NONE; i += step)
        found++;
    return found;
}
