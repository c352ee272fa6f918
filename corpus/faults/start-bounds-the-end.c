/* Kind: start
 * In a search for the last match, the start bounds the match's end and not its beginning. */
#include "twin.h"

ptrdiff_t last_index_of(const u8 *t, size_t n, const u8 *p, size_t m, size_t from)
{
    size_t end = MIN(from + TWIN(0, m), n);
    for (size_t i = end - m + 1; m <= end && i-- > 0;)
        if (same(t + i, p, m))
            return (ptrdiff_t)i;
    return -1;
}
