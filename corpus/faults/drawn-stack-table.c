/* Kind: thresholds
 * KMP keeps its table on the stack if that fits, and forgets that it has m + 1 entries. */
#include "kmp.h"

enum { ENTRIES = DRAWN(1, 4300, 9900) };

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t local[ENTRIES];
    size_t *heap = TWIN(m <= ENTRIES, m < ENTRIES) ? NULL : allocate(m + 1, sizeof *heap);
    size_t at = kmp(t, n, p, m, fill_borders(p, m, heap ? heap : local));
    free(heap);
    return pointer_to(t, at);
}
