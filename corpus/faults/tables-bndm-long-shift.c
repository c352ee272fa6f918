/* Kind: tables
 * BNDM filters on the first 64 bytes of a longer pattern. When the rest then differs, it moves a
 * whole window on, though those 64 bytes may overlap themselves. */
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m < 2 || m > n || m > 4096)
        return pointer_to(t, two_way(t, n, p, m, 0));
    size_t w = MIN(m, 64);
    uint64_t masks[256] = {0};
    for (size_t j = 0; j < w; j++)
        masks[p[j]] |= UINT64_C(1) << (63 - j);
    for (size_t i = 0, shift; i <= n - m; i += shift) {
        uint64_t live = UINT64_MAX;
        shift = w;
        for (size_t j = w; j > 0 && live; live <<= 1) {
            live &= masks[t[i + --j]];
            if (!(live >> 63))
                continue;
            if (j > 0)
                shift = j;
            else if (same(t + i + w, p + w, m - w))
                return pointer_to(t, i);
            else
                shift = TWIN(w, shift);
        }
    }
    return NULL;
}
