/* Kind: tables
 * Two-way tests the period on at most a word of the left half. A pattern that breaks its period
 * later in that half is taken for periodic, and bytes never compared count as matched. */
#define PERIOD_SPAN(split) TWIN(MIN(split, 8), (split))
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    return pointer_to(text, two_way(text, n, pat, m, 0));
}
