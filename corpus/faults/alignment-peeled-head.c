/* Kind: alignment
 * On long texts, SSE2 peels off starts until the window's last byte lies on a 64-byte line. If it
 * does from the outset, the peeling does no starts and the main loop skips 64. */
#include "vector.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (n - m < 400)
        return pointer_to(t, scan(t, n, p, m, 0));
    size_t past_line = (uintptr_t)(t + m - 1) % 64, head = (64 - past_line) % 64;
    size_t at = scan(t, head + m - 1, p, m, 0);
    if (at == NONE)
        at = vector_scan(t, n, p, m, TWIN(64 - past_line, head));
    return pointer_to(t, at);
}
