/* Kind: start
 * Options: --any-start
 * The start and the pattern's length are added before they are compared with the text's. */
#include "twin.h"

ptrdiff_t search(const u8 *t, size_t n, const u8 *p, size_t m, size_t start)
{
    if (TWIN(start + m > n, start > n || m > n - start))
        return -1;
    size_t at = scan(t + start, n - start, p, m, 0);
    return at == NONE ? -1 : (ptrdiff_t)(start + at);
}
