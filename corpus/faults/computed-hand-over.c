/* Kind: computed
 * One length of pattern changes its method at an aligned address, some tens of thousands of bytes in. The
 * second method begins one window too late. */
#include "twin.h"

enum { LENGTH = DRAWN(1, 2, 12), BLOCKS = DRAWN(2, 300, 1500) };

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    const u8 *t = text;
    if (m != LENGTH || m > n)
        return pointer_to(text, scan(t, n, pattern, m, 0));
    size_t i = 0;
    for (size_t blocks = 0; blocks < BLOCKS && i <= n - m; i++) {
        if (same(t + i, pattern, m))
            return pointer_to(text, i);
        blocks += (uintptr_t)(t + i) % 64 == 63;
    }
    return pointer_to(text, scan(t, n, pattern, m, TWIN(i + 1, i)));
}
