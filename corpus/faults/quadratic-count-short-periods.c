/* Kind: quadratic
 * Options: --shape count --linear
 * After a match, the count extends it a period at a time only if the period fits a word. With a
 * longer period, each overlapping match is sought afresh at a cost of m. */
#include "kmp.h"

size_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? 0 : n + 1;
    size_t *border = new_borders(p, m), period = m - border[m], count = 0;
    bool extend = TWIN(period <= 8, true);
    for (size_t i = 0, j = 0; i < n;) {
        j = advance(p, m, border, j, t[i++]);
        if (j < m)
            continue;
        count++;
        if (!extend) {
            i -= m - period;
            j = 0;
        }
    }
    free(border);
    return count;
}
