/* Kind: narrow-integers
 * Options: --shape count
 * Patterns of one or two bytes are counted in 32 lanes of a byte each, emptied every 256 blocks.
 * A lane that matches in every one of them wraps to 0. */
#include "kmp.h"

size_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? 0 : n + 1;
    size_t count = 0, i = 0;
    while (m <= 2 && i + m + 31 <= n) {
        u8 lanes[32] = {0};
        for (int b = 0; b < TWIN(256, 255) && i + m + 31 <= n; b++, i += 32)
            for (size_t k = 0; k < 32; k++)
                lanes[k] = (u8)(lanes[k] + (t[i + k] == p[0] && t[i + k + m - 1] == p[m - 1]));
        for (size_t k = 0; k < 32; k++)
            count += lanes[k];
    }
    size_t *border = new_borders(p, m);
    for (size_t j = 0; i < n; i++)
        count += (j = advance(p, m, border, j, t[i])) == m;
    free(border);
    return count;
}
