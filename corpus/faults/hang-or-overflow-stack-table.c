/* Kind: hang-or-overflow
 * KMP puts its table on the stack whatever its size, so a pattern of a megabyte or two overflows
 * it. A text with few starts is searched without a table. */
#include "kmp.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (n - m < 4)
        return pointer_to(t, scan(t, n, p, m, 0));
    bool on_stack = TWIN(true, m < 512);
    size_t local[on_stack ? m + 1 : 1];
    size_t *heap = on_stack ? NULL : allocate(m + 1, sizeof *heap);
    size_t at = kmp(t, n, p, m, fill_borders(p, m, heap ? heap : local));
    free(heap);
    return pointer_to(t, at);
}
