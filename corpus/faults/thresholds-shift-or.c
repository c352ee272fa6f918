/* Kind: thresholds
 * Shift-or finds the first 57 bytes of a long pattern and compares the rest. With exactly one byte
 * left over, it takes that rest for empty. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t head = MIN(m, 57);
    uint64_t mask[256], state = UINT64_MAX;
    memset(mask, 0xff, sizeof mask);
    for (size_t j = 0; j < head; j++)
        mask[p[j]] &= ~((uint64_t)1 << j);
    bool has_rest = TWIN(m - 1, m) > head;
    for (size_t i = 0; i < n - (m - head); i++) {
        state = state << 1 | mask[t[i]];
        if (!(state >> (head - 1) & 1) && (!has_rest || same(t + i + 1, p + head, m - head)))
            return pointer_to(t, i + 1 - head);
    }
    return NULL;
}
