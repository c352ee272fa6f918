/* Kind: reads-outside
 * A prefilter looks for the rarest of the pattern's first 256 bytes, and leaves room only for
 * those. A longer pattern cut off by the text's end is compared with what lies beyond. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    size_t span = MIN(m, 256), often[256] = {0}, rare = 0;
    for (size_t j = 0; j < span; j++)
        often[p[j]]++;
    for (size_t j = 0; j < span; j++)
        if (often[p[j]] < often[p[rare]])
            rare = j;
    size_t starts = n - TWIN(span, m) + 1;
    for (size_t i = 0, misses = 0; i < starts; i++) {
        const u8 *hit = memchr(t + i + rare, p[rare], starts - i);
        if (!hit)
            break;
        i = (size_t)(hit - t) - rare;
        if (same(t + i, p, m))
            return pointer_to(t, i);
        if (++misses == 50)
            return pointer_to(t, two_way(t, n, p, m, i));
    }
    return NULL;
}
