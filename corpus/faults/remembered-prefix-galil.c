/* Kind: remembered-prefix
 * Options: --shape count
 * Boyer-Moore with Galil's rule forgets the prefix known from a match after a good-suffix shift,
 * but not after a bad-byte shift. A near miss there is counted. */
#include "boyer_moore.h"

size_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? 0 : n + 1;
    size_t bad[256], *good = new_good_suffixes(p, m), count = 0, known = 0;
    fill_shifts(p, m - 1, bad);
    for (size_t i = 0; i <= n - m;) {
        size_t j = m;
        while (j > known && p[j - 1] == t[i + j - 1])
            j--;
        if (j == known) {
            count++;
            i += good[0];
            known = m - good[0];
        } else if (bad[t[i + j - 1]] > good[j] + (m - j)) {
            i += bad[t[i + j - 1]] - (m - j);
            known = TWIN(known, 0);
        } else {
            i += good[j];
            known = 0;
        }
    }
    free(good);
    return count;
}
