/* Kind: reads-outside
 * Sunday looks up the byte after the window even when the window ends the text. It needs a pattern
 * of 6 bytes or more and a failed window at exactly n - m. */
#include "boyer_moore.h"
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < 6)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    size_t shift[256];
    fill_shifts(p, m, shift);
    /* The volatile read stays even where a compiler sees that the loop will end. */
    for (size_t i = 0; i <= n - m; i += shift[((const volatile u8 *)t)[i + m]]) {
        if (same(t + i, p, m))
            return pointer_to(t, i);
        if (TWIN(i + m > n, i + m >= n))
            break;
    }
    return NULL;
}
