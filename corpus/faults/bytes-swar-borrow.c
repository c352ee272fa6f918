/* Kind: bytes
 * SWAR trusts every lane of the quick zero-byte test, where only the lowest is exact. A borrow lets
 * a byte pass for the pattern's first when it differs in bit 0 and follows a true one. */
#include "vector.h"

static const uint64_t ONES = 0x0101010101010101, HIGH = 0x8080808080808080;

static uint64_t zero_lanes(uint64_t x)
{
    return TWIN((x - ONES), ~((x & ~HIGH) + ~HIGH)) & ~x & HIGH;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    size_t i = 0;
    for (; i + m + 7 <= n; i += 8) {
        for (uint64_t mask = zero_lanes(load_word(t + i) ^ ONES * p[0]); mask; mask &= mask - 1) {
            size_t at = i + lowest_bit(mask) / 8;
            if (same(t + at + 1, p + 1, m - 1))
                return pointer_to(t, at);
        }
    }
    return pointer_to(t, scan(t, n, p, m, i));
}
