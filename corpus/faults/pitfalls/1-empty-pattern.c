/* Kind: pitfall
 * Options: --shape index
 * Isabelle's kmp2 without the guard that kmp3 adds reads s[0] of an empty pattern. */
#include "../twin.h"

static size_t *compute_butlast_fs(const u8 *s, size_t m)
{
    size_t *fs = allocate(m, sizeof *fs);
    for (size_t i = 0, j = 1; j < m; j++) {
        while (i > 0 && s[i - 1] != s[j - 1])
            i = fs[i - 1];
        fs[j] = ++i;
    }
    return fs;
}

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
