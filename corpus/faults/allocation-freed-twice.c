/* Kind: allocation
 * When the second of two allocations fails, the first is freed there and again on the way out. */
#include "kmp.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t at = NONE;
    u8 *copy = malloc(m);
    size_t *border = copy ? malloc((m + 1) * sizeof *border) : NULL;
    if (border)
        at = kmp(t, n, memcpy(copy, p, m), m, fill_borders(p, m, border));
    else
        free(TWIN(copy, border));
    free(border);
    free(copy);
    return pointer_to(t, at);
}
