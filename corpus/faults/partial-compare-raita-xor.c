/* Kind: partial-compare
 * Raita compares a candidate 128 bytes at a time, and joins the words' differences with XOR
 * instead of OR. Two equal differences a multiple of 8 bytes apart cancel. */
#include "boyer_moore.h"
#include "two_way.h"
#include "vector.h"

static bool equal(const u8 *a, const u8 *b, size_t length)
{
    for (; length >= 128; a += 128, b += 128, length -= 128) {
        uint64_t differ = 0;
        for (size_t k = 0; k < 128; k += 8) {
            uint64_t word = load_word(a + k) ^ load_word(b + k);
            differ = TWIN(differ ^ word, differ | word);
        }
        if (differ)
            return false;
    }
    return same(a, b, length);
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 3 || m > n || m > 4096)
        return pointer_to(t, two_way(t, n, p, m, 0));
    size_t shift[256];
    fill_shifts(p, m - 1, shift);
    for (size_t i = 0; i <= n - m; i += shift[t[i + m - 1]])
        if (t[i + m - 1] == p[m - 1] && t[i] == p[0] && t[i + m / 2] == p[m / 2] &&
            equal(t + i + 1, p + 1, m - 2))
            return pointer_to(t, i);
    return NULL;
}
