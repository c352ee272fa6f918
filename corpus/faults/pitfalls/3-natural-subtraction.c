/* Kind: pitfall
 * Options: --shape index
 * In Isabelle's kmp2, fs[j] - 1 stops at 0. In size_t it wraps after a mismatch at j = 0. */
#include "papers.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *s = pat;
    if (m == 0)
        return 0;
    size_t i = 0, j = 0, pos = NONE, *fs = compute_butlast_fs(pat, m);
    while (i + m <= n && pos == NONE) {
        while (pos == NONE && t[i + j] == s[j])
            if (++j == m)
                pos = i;
        if (pos == NONE) {
            i += j - fs[j] + 1;
            j = TWIN(fs[j] - 1, fs[j] > 0 ? fs[j] - 1 : 0);
        }
    }
    free(fs);
    return index_of(pos);
}
