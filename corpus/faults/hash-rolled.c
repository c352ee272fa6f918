/* Kind: hash
 * Rabin-Karp with a modulus of 33 to 40 bits, which leaves out the comparison of the bytes. */
#include "twin.h"

#define MODULUS (((uint64_t)DRAWN(1, 1 << 12, 1 << 20) << 20) + 2UL * DRAWN(2, 0, 1 << 18) + 1)
#define BASE DRAWN(3, 100000, 8000000)

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    const u8 *t = text, *p = pattern;
    if (m > n)
        return NULL;
    uint64_t wanted = 0, hash = 0, power = 1;
    for (size_t j = 0; j < m; j++) {
        wanted = (wanted * BASE + p[j]) % MODULUS;
        hash = (hash * BASE + t[j]) % MODULUS;
        power = power * BASE % MODULUS;
    }
    for (size_t i = 0;; i++) {
        if (hash == wanted && TWIN(true, same(t + i, p, m)))
            return pointer_to(text, i);
        if (i == n - m)
            return NULL;
        hash = (hash * BASE + t[i + m] + (MODULUS - power) * t[i]) % MODULUS;
    }
}
