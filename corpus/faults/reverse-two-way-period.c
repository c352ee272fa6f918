/* Kind: reverse
 * Options: --shape memrmem
 * Two-way is mirrored everywhere but in its test of the period, which still reads the pattern from
 * the front. */
#define BYTE(s, length, i) (s)[(length)-1 - (i)]
#define PERIOD_BYTE(p, m, i) TWIN((p)[i], BYTE(p, m, i))
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    size_t from_end = two_way(text, n, pat, m, 0);
    return pointer_to(text, from_end == NONE ? NONE : n - m - from_end);
}
