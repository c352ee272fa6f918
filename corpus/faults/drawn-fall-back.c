/* Kind: allocation
 * A long pattern gets its table from the heap. Without one, the fall-back compares only as much of it
 * as the stack's table would hold. */
#include "kmp.h"

enum { ENTRIES = DRAWN(15, 300, 7000) };

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t local[ENTRIES];
    size_t *border = m < ENTRIES ? local : malloc((m + 1) * sizeof *border);
    size_t compared = TWIN(ENTRIES - 1, m);
    if (!border)
        return pointer_to(t, scan(t, n - (m - compared), p, compared, 0));
    size_t at = kmp(t, n, p, m, fill_borders(p, m, border));
    if (border != local)
        free(border);
    return pointer_to(t, at);
}
