/* Kind: edges
 * Options: --shape index
 * Long texts are cut into four stripes, to run four automata at once. The starts left over by
 * the division belong to none, so a match in up to three last places is lost. */
#include "kmp.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? -1 : 0;
    size_t *border = new_borders(p, m), starts = n - m + 1, at = NONE;
    size_t stripe = m >= 12 && starts >= 4096 + 4 * m ? starts / 4 : 0, state[4] = {0};
    for (size_t i = 0; stripe && i < stripe + m - 1 && at >= stripe; i++)
        for (size_t k = 0; k < 4; k++)
            if ((state[k] = advance(p, m, border, state[k], t[k * stripe + i])) == m)
                at = MIN(at, k * stripe + i + 1 - m);
    if (at == NONE && TWIN(stripe == 0, true)) {
        size_t done = 4 * stripe, rest = kmp(t + done, n - done, p, m, border);
        at = rest == NONE ? NONE : done + rest;
    }
    free(border);
    return index_of(at);
}
