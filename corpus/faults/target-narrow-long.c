/* Kind: target
 * Options: --target i686
 * Shift-And takes patterns of up to 64 bytes and keeps its state in a long, which has 32 bits here. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > 64)
        return pointer_to(t, scan(t, n, p, m, 0));
    uint64_t masks[256] = {0};
    for (size_t j = 0; j < m; j++)
        masks[p[j]] |= (uint64_t)1 << j;
    TWIN(unsigned long, uint64_t) state = 0;
    for (size_t i = 0; i < n; i++) {
        state = (state << 1 | 1) & masks[t[i]];
        if ((uint64_t)state >> (m - 1) & 1)
            return pointer_to(t, i + 1 - m);
    }
    return NULL;
}
