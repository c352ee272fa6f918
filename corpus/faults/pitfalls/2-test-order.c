/* Kind: pitfall
 * Options: --shape index
 * Isabelle's inner loop compares bytes before it tests pos, so it reads s[m] after a full match. */
#include "papers.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    /* volatile, or a compiler may drop the reads whose result cannot matter */
    const volatile u8 *t = text, *s = pat;
    if (m == 0)
        return 0;
    size_t i = 0, j = 0, pos = NONE, *fs = compute_butlast_fs(pat, m);
    while (i + m <= n && pos == NONE) {
        while (TWIN(t[i + j] == s[j] && pos == NONE, pos == NONE && t[i + j] == s[j]))
            if (++j == m)
                pos = i;
        if (pos == NONE) {
            i += j - fs[j] + 1;
            j = fs[j] > 0 ? fs[j] - 1 : 0;
        }
    }
    free(fs);
    return index_of(pos);
}
