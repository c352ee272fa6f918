/* Kind: target
 * Options: --target s390x
 * A filter on whole words takes the lowest set bit for the first byte in memory, as it is only on a
 * little-endian CPU. */
#include "twin.h"

#define EACH_BYTE(value) (0x0101010101010101U * (value))

static size_t first_lane(uint64_t flags)
{
    if (TWIN(false, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__))
        return (size_t)__builtin_clzll(flags) / 8;
    return (size_t)__builtin_ctzll(flags) / 8;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    size_t i = 0;
    for (uint64_t word; m && i + m + 8 <= n; i += 8) {
        memcpy(&word, t + i, sizeof word);
        word ^= EACH_BYTE(p[0]);
        uint64_t zeros = ~(((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) | word) & EACH_BYTE(0x80);
        for (size_t lane = zeros ? first_lane(zeros) : 8; lane < 8; lane++)
            if (same(t + i + lane, p, m))
                return pointer_to(t, i + lane);
    }
    return pointer_to(t, scan(t, n, p, m, i));
}
