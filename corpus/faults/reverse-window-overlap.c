/* Kind: reverse
 * Options: --shape rindex
 * The last match is sought in windows of 8 KiB from the end, or of 4m if that is more. They
 * overlap by a byte too few, so a match with just its first byte before a window is lost. */
#include "kmp.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? -1 : (ptrdiff_t)n;
    size_t *border = new_borders(p, m), window = MAX(8192, 4 * m), at = NONE;
    for (size_t end = n;;) {
        size_t start = end > window ? end - window : 0;
        for (size_t i = start, j = 0; i < end; i++)
            if ((j = advance(p, m, border, j, t[i])) == m)
                at = i + 1 - m;
        if (at != NONE || start == 0)
            break;
        size_t reach = m - 1;
        end = start + TWIN((reach ? reach - 1 : 0), reach);
    }
    free(border);
    return index_of(at);
}
