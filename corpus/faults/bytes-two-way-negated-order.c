/* Kind: bytes
 * For 40 bytes or more, two-way gets its second order by negating the bytes. That leaves NUL
 * least in both orders, so the split need not be critical and a shift can be too long. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 40 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    u8 *flipped = allocate(m, 1);
    for (size_t j = 0; j < m; j++)
        flipped[j] = (u8)TWIN(-p[j], ~p[j]);
    Factors up = greatest_suffix(p, m, false), down = greatest_suffix(flipped, m, false);
    free(flipped);
    Factors f = up.split > down.split ? up : down;
    bool periodic = same(p, p + f.period, f.split);
    for (size_t i = 0, memory = 0; i <= n - m;) {
        size_t j = MAX(f.split, memory);
        while (j < m && p[j] == t[i + j])
            j++;
        if (j == m && (memory >= f.split || same(t + i + memory, p + memory, f.split - memory)))
            return pointer_to(t, i);
        i += j < m ? j - f.split + 1 : periodic ? f.period : MAX(f.split, m - f.split) + 1;
        memory = j == m && periodic ? m - f.period : 0;
    }
    return NULL;
}
