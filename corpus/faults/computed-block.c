/* Kind: computed
 * For a narrow band of m, a long text is searched in blocks whose size follows from m. They overlap by one byte
 * too few. */
#include "twin.h"

enum { LEAST = DRAWN(1, 20, 400), LONG_TEXT = DRAWN(2, 20000, 300000), TIMES = DRAWN(3, 17, 90) };

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    if (3 * m < 3 * LEAST + 1 || 3 * m > 3 * LEAST + 10 || n < LONG_TEXT)
        return pointer_to(text, scan(text, n, pattern, m, 0));
    const u8 *end = (const u8 *)text + n;
    size_t block = TIMES * m + m * m / 7;
    for (const u8 *start = text;; start += block - m + TWIN(2, 1)) {
        size_t at = scan(start, MIN(block, (size_t)(end - start)), pattern, m, 0);
        if (at != NONE || (size_t)(end - start) <= block)
            return pointer_to(start, at);
    }
}
