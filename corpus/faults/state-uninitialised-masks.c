/* Kind: state
 * Shift-and clears its 64-bit masks as if they had 32 bits, so those of bytes above 127 hold
 * whatever was on the stack. Such a byte can then match anything. */
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < 5 || m > 64)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    uint64_t mask[256], state = 0;
    memset(mask, 0, 256 * sizeof(TWIN(uint32_t, uint64_t)));
    for (size_t j = 0; j < m; j++)
        mask[p[j]] |= (uint64_t)1 << j;
    for (size_t i = 0; i < n; i++) {
        state = (state << 1 | 1) & mask[t[i]];
        if (state >> (m - 1) & 1)
            return pointer_to(t, i + 1 - m);
    }
    return NULL;
}
