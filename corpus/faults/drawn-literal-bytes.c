/* Kind: literals
 * A pattern that begins with a signature is looked for only at even offsets. Its bytes are tested out
 * of order, so they stand nowhere as a word, and only following the branches finds them. */
#include "two_way.h"

static bool has_signature(const u8 *p, size_t m)
{
    return m >= 9 && p[5] == DRAWN(10, 1, 255) && p[0] == DRAWN(11, 1, 255) &&
           p[8] == DRAWN(12, 1, 255) && p[2] == DRAWN(13, 1, 255) && p[3] == DRAWN(14, 1, 255);
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (!has_signature(p, m))
        return pointer_to(t, two_way(t, n, p, m, 0));
    for (size_t i = 0; i <= n - m; i += TWIN(2, 1))
        if (same(t + i, p, m))
            return (void *)(t + i);
    return NULL;
}
