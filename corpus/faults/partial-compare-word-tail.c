/* Kind: partial-compare
 * Candidates are compared 40 bytes a turn and then by the last four words, which leaves up to 7
 * bytes unread when m is over 40 and m mod 40 is over 32. */
#include "vector.h"

static bool same_words(const u8 *a, const u8 *b, size_t words)
{
    uint64_t difference = 0;
    for (size_t k = 0; k < words; k++)
        difference |= load_word(a + 8 * k) ^ load_word(b + 8 * k);
    return difference == 0;
}

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m < 40)
        return pointer_to(t, vector_scan(t, n, p, m, 0));
    const size_t tail = TWIN(4, 5);
    for (size_t i = 0; i <= n - m; i++) {
        size_t j = 0;
        while (j + 40 <= m && same_words(t + i + j, p + j, 5))
            j += 40;
        if (j + 40 > m && same_words(t + i + m - 8 * tail, p + m - 8 * tail, tail))
            return pointer_to(t, i);
    }
    return NULL;
}
