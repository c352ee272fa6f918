/* Kind: alignment
 * The pattern's first word is loaded bytewise when it lies across two pages, and that path stops at
 * the end of the first page. The word then lacks its upper bytes. */
#include "vector.h"

static uint64_t first_word(const u8 *p)
{
    size_t in_page = 4096 - (uintptr_t)p % 4096;
    if (in_page >= 8)
        return load_word(p);
    uint64_t word = 0;
    for (size_t k = 0; k < TWIN(in_page, 8); k++)
        word |= (uint64_t)p[k] << 8 * k;
    return word;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < 8)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    uint64_t head = first_word(p);
    for (size_t i = 0; i <= n - m; i++)
        if (load_word(t + i) == head && same(t + i + 8, p + 8, m - 8))
            return pointer_to(t, i);
    return NULL;
}
