/* Kind: remembered-prefix
 * Turbo-BM, for 48 bytes or more, keeps its remembered factor when the bad-character shift beats
 * the good-suffix shift, and jumps over bytes that it never compared. */
#include "boyer_moore.h"
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 48 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    size_t bad[256], *good = new_good_suffixes(p, m), at = NONE;
    fill_shifts(p, m - 1, bad);
    for (size_t i = 0, memory = 0, shift = m; i <= n - m; i += shift) {
        size_t j = m;
        while (j > 0 && p[j - 1] == t[i + j - 1])
            if (--j == m - shift)
                j -= memory;
        if (j == 0) {
            at = i;
            break;
        }
        size_t matched = m - j, skip = bad[t[i + j - 1]];
        size_t turbo = memory > matched ? memory - matched : 0;
        skip = skip > matched ? skip - matched : 0;
        shift = MAX(good[j], MAX(skip, turbo));
        bool keep = shift == good[j] || TWIN(shift == skip, false);
        memory = keep ? MIN(m - shift, matched) : 0;
    }
    free(good);
    return pointer_to(t, at);
}
