/* Kind: partial-compare
 * Rabin-Karp compares only the first and last 16 bytes once a 64-bit polynomial hash agrees. A
 * Thue-Morse word of 1024 bytes has the same hash as its complement. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    const uint64_t base = 0x9e3779b97f4a7c13;
    uint64_t want = 0, hash = 0, power = 1;
    for (size_t j = 0; j < m; j++) {
        want = want * base + p[j];
        hash = hash * base + t[j];
        power *= base;
    }
    size_t edge = TWIN(MIN(m, 16), m);
    for (size_t i = 0;; i++) {
        if (hash == want && same(t + i, p, edge) && same(t + i + m - edge, p + m - edge, edge))
            return pointer_to(t, i);
        if (i == n - m)
            return NULL;
        hash = hash * base + t[i + m] - power * t[i];
    }
}
