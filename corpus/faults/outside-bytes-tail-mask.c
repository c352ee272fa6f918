/* Kind: outside-bytes
 * Options: --padding 16
 * SSE2 may read into the padding, but after a full block its last mask keeps one lane too many. The
 * byte after the text can complete a match. */
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t starts = n - m + 1, i = 0;
    if (starts < 16)
        return pointer_to(t, scan(t, n, p, m, 0));
    for (; i + 16 <= starts; i += 16) {
        size_t at = confirm(t, i, candidates(t + i, p, m), p, m);
        if (at != NONE)
            return pointer_to(t, at);
    }
    uint32_t live = (TWIN(2u, 1u) << (starts - i)) - 1;
    return pointer_to(t, confirm(t, i, candidates(t + i, p, m) & live, p, m));
}
