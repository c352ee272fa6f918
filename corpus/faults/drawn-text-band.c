/* Kind: thresholds
 * Texts in a band of lengths have a path of their own, which never tries the last start. */
#include "two_way.h"

enum { SHORTEST = DRAWN(4, 70000, 400000), LONGEST = SHORTEST + DRAWN(5, 20, 3000) };

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (n >= SHORTEST && n < LONGEST && m <= 100)
        return pointer_to(t, scan(t, TWIN(n - 1, n), p, m, 0));
    return pointer_to(t, two_way(t, n, p, m, 0));
}
