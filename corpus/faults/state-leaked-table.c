/* Kind: state
 * KMP takes its table from the heap for patterns of 96 bytes or more, and leaks it when there is no
 * match. */
#include "kmp.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t local[96];
    size_t *heap = m < 96 ? NULL : allocate(m + 1, sizeof *heap);
    size_t at = kmp(t, n, p, m, fill_borders(p, m, heap ? heap : local));
    if (TWIN(at != NONE, true))
        free(heap);
    return pointer_to(t, at);
}
