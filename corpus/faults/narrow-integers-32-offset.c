/* Kind: narrow-integers
 * Options: --shape index --deep --min-pattern 1 --max-pattern 1
 * Lengths are handled in full, but the offset of a match passes through 32 bits. Only a first match
 * beyond 4 GiB shows it. */
#include "twin.h"

typedef TWIN(uint32_t, size_t) Offset;

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? -1 : 0;
    const u8 *end = t + (n - m) + 1;
    for (const u8 *s = t; s < end; s++) {
        s = memchr(s, p[0], (size_t)(end - s));
        if (!s)
            break;
        if (same(s, p, m))
            return (ptrdiff_t)(Offset)(s - t);
    }
    return -1;
}
