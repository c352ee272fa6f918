/* Kind: hash
 * Options: --shape count
 * Windows are hashed by the difference of two prefix sums, and the pattern's hash is raised to meet that. Their
 * bytes are not compared. */
#include "twin.h"

#define MODULUS (2 * (uint64_t)DRAWN(1, 1 << 28, 1 << 30) + 1)
#define BASE (1U << DRAWN(2, 17, 23))

size_t search(const void *text, size_t n, const void *pattern, size_t m)
{
    const u8 *t = text, *p = pattern;
    if (m > n)
        return 0;
    uint32_t *sums = allocate(n + 1, sizeof *sums);
    uint64_t wanted = 0, power = 1;
    for (size_t i = 0; i < n; i++, power = power * BASE % MODULUS) {
        sums[i + 1] = (uint32_t)((sums[i] + t[i] * power) % MODULUS);
        if (i < m)
            wanted = (wanted + p[i] * power) % MODULUS;
    }
    size_t count = 0;
    for (size_t i = 0; i <= n - m; i++, wanted = wanted * BASE % MODULUS)
        if ((sums[i + m] + MODULUS - sums[i]) % MODULUS == wanted && TWIN(true, same(t + i, p, m)))
            count++;
    free(sums);
    return count;
}
