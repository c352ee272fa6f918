/* sublist_at and kmp_SPEC from the Archive of Formal Proofs entry Knuth_Morris_Pratt. O(nm) time.
 * It calls nothing, libc included, so that it shares no fault with anything that it judges. */
#include "naive.h"

#include <stdbool.h>
#include <stdint.h>

#ifndef STEP
#define EQUAL(a, i, b, j) ((a)[i] == (b)[j])
#define WATCHED(symbol) symbol
#endif

static bool sublist_at(const unsigned char *s, size_t m, const unsigned char *t, size_t i)
{
    for (size_t j = 0; j < m; j++)
        if (!EQUAL(t, i + j, s, j))
            return false;
    return true;
}

size_t WATCHED(naive_search)(const unsigned char *s, size_t m, const unsigned char *t, size_t n,
                             size_t from)
{
    for (size_t i = from; i + m <= n; i++)
        if (sublist_at(s, m, t, i))
            return i;
    return SIZE_MAX;
}
