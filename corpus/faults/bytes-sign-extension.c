/* Kind: bytes
 * Patterns of 3 to 7 bytes roll through a word as signed chars. A byte above 127 sets all the bits
 * over it, which wipes out the bytes before it. */
#include "vector.h"

typedef TWIN(signed char, u8) Byte;

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < 3 || m > 7)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    uint64_t want = 0, window = 0, used = ((uint64_t)1 << 8 * m) - 1;
    for (size_t j = 0; j < m; j++)
        want = want << 8 | (uint64_t)(Byte)p[j];
    for (size_t i = 0; i < n; i++) {
        window = window << 8 | (uint64_t)(Byte)t[i];
        if (i + 1 >= m && ((window ^ want) & used) == 0)
            return pointer_to(t, i + 1 - m);
    }
    return NULL;
}
