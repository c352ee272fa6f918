/* Kind: thresholds
 * Long patterns filter on one sampled word of text every stride, as in EPSM. The stride is a
 * byte too long when m is 6 modulo 8, and then one start in each stride has no sample inside it. */
#include "two_way.h"
#include "vector.h"

static size_t hash(const u8 *s)
{
    return (size_t)(load_word(s) * UINT64_C(0x9e3779b97f4a7c15) >> 52);
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 96 || m > n)
        return pointer_to(t, two_way(t, n, p, m, 0));
    bool present[4096] = {false};
    for (size_t j = 0; j + 8 <= m; j++)
        present[hash(p + j)] = true;
    size_t stride = (m - TWIN(6, 7)) / 8 * 8, i = 0;
    for (; i + stride - 1 + m <= n; i += stride) {
        if (!present[hash(t + i + stride - 1)])
            continue;
        size_t at = two_way(t, i + stride - 1 + m, p, m, i);
        if (at != NONE)
            return pointer_to(t, at);
    }
    return pointer_to(t, two_way(t, n, p, m, i));
}
