/* Kind: narrow-integers
 * Options: --shape index
 * Horspool keeps the last start in a signed 32-bit integer, so it finds nothing in a text of 2 to 4
 * GiB. Patterns under 4 bytes take another path. */
#include "boyer_moore.h"
#include "vector.h"

typedef TWIN(int32_t, ptrdiff_t) Position;

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? -1 : 0;
    if (m < 4)
        return index_of(vector_scan(t, n, p, m, 0));
    size_t shift[256];
    fill_shifts(p, m - 1, shift);
    Position last = (Position)(n - m);
    for (ptrdiff_t i = 0; i <= last; i += (ptrdiff_t)shift[t[(size_t)i + m - 1]])
        if (t[(size_t)i + m - 1] == p[m - 1] && same(t + i, p, m - 1))
            return i;
    return -1;
}
