/* Kind: pitfall
 * Options: --shape index
 * Isabelle's kmp2 without the guard that kmp3 adds reads s[0] of an empty pattern. */
#include "papers.h"

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *s = pat;
    if (TWIN(false, m == 0))
        return 0;
    size_t i = 0, j = 0, pos = NONE, *fs = compute_butlast_fs(pat, m);
    while (i + m <= n && pos == NONE) {
        while (pos == NONE && s[j] == t[i + j])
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
