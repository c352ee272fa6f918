/* Kind: edges
 * Options: --shape count
 * Horspool steps over a whole match when the pattern's first and last bytes differ, as if such a
 * pattern could not overlap itself. */
#include "boyer_moore.h"

size_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? 0 : n + 1;
    size_t shift[256], count = 0;
    fill_shifts(p, m - 1, shift);
    bool may_overlap = TWIN(p[0] == p[m - 1], shift[p[m - 1]] < m);
    for (size_t i = 0; i <= n - m;) {
        bool hit = same(t + i, p, m);
        count += hit;
        i += hit && !may_overlap ? m : shift[t[i + m - 1]];
    }
    return count;
}
