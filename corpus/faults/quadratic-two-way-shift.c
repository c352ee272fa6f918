/* Kind: quadratic
 * Options: --linear
 * For a pattern that is not periodic, two-way shifts by 1 after a mismatch in the right half. Every
 * answer is right, but a long right half is compared over and over. */
#define RIGHT_HALF_SHIFT(matched, periodic) (TWIN((periodic), true) ? (matched) + 1 : 1)
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    return pointer_to(text, two_way(text, n, pat, m, 0));
}
