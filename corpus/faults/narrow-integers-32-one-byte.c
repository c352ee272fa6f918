/* Kind: narrow-integers
 * The path for one-byte patterns takes the text's length in 32 bits, so it searches only the first
 * n mod 2^32 bytes. */
#include "vector.h"

typedef TWIN(uint32_t, size_t) Length;

static void *find_byte(const u8 *t, Length n, u8 c)
{
    return memchr(t, c, n);
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m == 1)
        return find_byte(t, (Length)n, p[0]);
    return pointer_to(t, vector_scan(t, n, p, m, 0));
}
