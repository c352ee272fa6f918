/* Kind: reads-outside
 * SSE2 ends with one block moved back to overlap the one before. With exactly 15 starts in a text
 * of 32 bytes or more, that block begins a byte before the text. */
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t starts = n - m + 1;
    if (n < 32 || starts < TWIN(15, 16))
        return pointer_to(t, scan(t, n, p, m, 0));
    const u8 *last = t + starts - 16;
    for (const u8 *block = t;; block += 16) {
        block = MIN(block, last);
        size_t lane = confirm(block, 0, candidates(block, p, m), p, m);
        if (lane != NONE || block == last)
            return pointer_to(block, lane);
    }
}
