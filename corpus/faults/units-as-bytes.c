/* Kind: units
 * Searched as bytes, a match that begins in the middle of a unit is taken for one at that unit. */
#include "twin.h"

ptrdiff_t search(const uint16_t *t, size_t n, const uint16_t *p, size_t m)
{
    size_t at = scan((const u8 *)t, 2 * n, (const u8 *)p, 2 * m, 0);
    while (TWIN(false, at != NONE && at % 2))
        at = scan((const u8 *)t, 2 * n, (const u8 *)p, 2 * m, at + 1);
    return at == NONE ? -1 : (ptrdiff_t)(at / 2);
}
