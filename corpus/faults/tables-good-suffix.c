/* Kind: tables
 * Boyer-Moore's good-suffix table keeps the last shift found for an entry instead of the first,
 * which is the least. The search can then jump over a match. */
#define MAY_SET(entry) TWIN(true, ((entry) == 0))
#include "boyer_moore.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t bad[256], *good = new_good_suffixes(p, m), i = 0;
    fill_shifts(p, m - 1, bad);
    while (i <= n - m) {
        size_t j = m;
        while (j > 0 && p[j - 1] == t[i + j - 1])
            j--;
        if (j == 0)
            break;
        size_t skip = bad[t[i + j - 1]];
        i += MAX(good[j], skip > m - j ? skip - (m - j) : 1);
    }
    free(good);
    return pointer_to(t, i <= n - m ? i : NONE);
}
