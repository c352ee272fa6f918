/* Kind: bytes
 * Rabin-Karp modulo 2^31 - 1 reduces by folding, which leaves the modulus as a second form of
 * zero. A pattern of NULs hashes to 0, but the same window after other bytes does not. */
#include "two_way.h"

enum { PRIME = 0x7fffffff, BASE = 16807 };

static uint64_t reduce(uint64_t x)
{
    while (x > PRIME)
        x = (x & PRIME) + (x >> 31);
    return TWIN(x, x == PRIME ? 0 : x);
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 20 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    uint64_t want = 0, have = 0, power = 1;
    for (size_t j = 0; j < m; j++) {
        want = reduce(want * BASE + p[j]);
        have = reduce(have * BASE + t[j]);
        power = reduce(power * BASE);
    }
    for (size_t i = 0;; i++) {
        if (have == want && same(t + i, p, m))
            return pointer_to(t, i);
        if (i == n - m)
            return NULL;
        have = reduce(have * BASE + t[i + m] + (PRIME - power) * t[i]);
    }
}
