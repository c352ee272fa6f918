/* sublist_at and kmp_SPEC from the Archive of Formal Proofs entry Knuth_Morris_Pratt. O(nm) time.
 * It calls nothing, libc included, so that it shares no fault with anything that it judges. */
#include "oracle/naive.h"

#include <stdbool.h>
#include <stdint.h>

#ifndef STEP
#define EQUAL(a, i, b, j) ((a)[i] == (b)[j])
#define WATCHED(symbol) symbol
#endif

/*@ predicate occurs{L}(unsigned char *t, integer i, unsigned char *s, integer m) =
      \forall integer k; 0 <= k < m ==> t[i + k] == s[k]; */

/*@ requires i + m <= PTRDIFF_MAX && \valid_read(s + (0 .. m-1)) && \valid_read(t + (i .. i+m-1));
    assigns \nothing;
    ensures \result != 0 <==> occurs(t, i, s, m); */
static bool sublist_at(const unsigned char *s, size_t m, const unsigned char *t, size_t i)
{
    /*@ loop invariant j <= m && occurs(t, i, s, j);
        loop assigns j; loop variant m - j; */
    for (size_t j = 0; j < m; j++)
        if (!EQUAL(t, i + j, s, j))
            return false;
    return true;
}

/*@ requires m <= PTRDIFF_MAX && n <= PTRDIFF_MAX && from <= PTRDIFF_MAX + 1;
    requires \valid_read(s + (0 .. m-1)) && \valid_read(t + (0 .. n-1));
    assigns \nothing;
    ensures found: \result != SIZE_MAX ==> from <= \result <= n - m && occurs(t, \result, s, m);
    ensures least: \forall integer k; from <= k < \result && k + m <= n ==> !occurs(t, k, s, m); */
size_t WATCHED(naive_search)(const unsigned char *s, size_t m, const unsigned char *t, size_t n,
                             size_t from)
{
    /*@ loop invariant from <= i <= PTRDIFF_MAX + 1;
        loop invariant \forall integer k; from <= k < i ==> !occurs(t, k, s, m);
        loop assigns i; loop variant n - i; */
    for (size_t i = from; i + m <= n; i++)
        if (sublist_at(s, m, t, i))
            return i;
    return SIZE_MAX;
}
