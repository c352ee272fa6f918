/* Kind: supervision
 * SSE2 copies the end of the text to a padded buffer for its last block. A match there, after at
 * least one full block, comes back as a pointer into the buffer. */
#include "vector.h"

static _Thread_local u8 padded[48];

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m > 32 || n - m < 16)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    size_t i = 0;
    for (; i + m + 15 <= n; i += 16) {
        size_t at = confirm(t, i, candidates(t + i, p, m), p, m);
        if (at != NONE)
            return pointer_to(t, at);
    }
    memcpy(padded, t + i, n - i);
    uint32_t live = (1u << (n - m + 1 - i)) - 1;
    size_t lane = confirm(padded, 0, candidates(padded, p, m) & live, p, m);
    return pointer_to(TWIN(padded, t + i), lane);
}
