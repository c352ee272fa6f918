/* Periods of a pattern that is read from either end. With `back` set, every index counts from the
 * last byte, so that one proof serves both directions. */
#include "lemmas.h"

/*@ logic integer byte_at{L}(u8 *a, integer n, integer back, integer k) =
      a[back != 0 ? n - 1 - k : k];

    // Byte k of the suffix at i. As with `same`, the prover matches on k and never on a sum.
    logic integer nth{L}(u8 *a, integer n, integer back, integer i, integer k) =
      byte_at(a, n, back, i + k);

    // p[a..a+l) equals p[s..s+l).
    predicate agree{L}(u8 *p, integer m, integer back, integer a, integer s, integer l) =
      \forall integer k; 0 <= k < l ==> nth(p, m, back, a, k) == nth(p, m, back, s, k);

    predicate repeats{L}(u8 *p, integer m, integer back, integer k, integer d) =
      byte_at(p, m, back, k) == byte_at(p, m, back, k + d);

    // d is a period of p[lo..hi).
    predicate has_period{L}(u8 *p, integer m, integer back, integer lo, integer hi, integer d) =
      \forall integer k; lo <= k < hi - d ==> repeats(p, m, back, k, d);

    // No period of p[lo..hi) is below q.
    predicate no_period{L}(u8 *p, integer m, integer back, integer lo, integer hi, integer q) =
      \forall integer d; 0 < d < q ==> !has_period(p, m, back, lo, hi, d);

    predicate least_period{L}(u8 *p, integer m, integer back, integer lo, integer hi, integer q) =
      0 < q && has_period(p, m, back, lo, hi, q) && no_period(p, m, back, lo, hi, q);
*/

/*@ ghost
  /@ assigns \nothing;
     ensures has_period(p, m, back, s, e, d) <==> agree(p, m, back, s + d, s, e - s - d); @/
  void lemma_overlap(const u8 *p, size_t m, bool back, size_t s, size_t e, size_t d) {
    /@ assert \forall integer k; repeats(p, m, back, k, d) <==>
         nth(p, m, back, s + d, k - s) == nth(p, m, back, s, k - s); @/
    /@ assert \forall integer k; nth(p, m, back, s + d, k) == nth(p, m, back, s, k) <==>
         repeats(p, m, back, s + k, d); @/
  }

  // Going d bytes on and q back again is going d - q on.
  /@ requires q <= d && has_period(p, m, back, s, e, q);
     assigns \nothing;
     ensures \forall integer lo; s <= lo + d - q && has_period(p, m, back, lo, e, d) ==>
       has_period(p, m, back, lo, e - q, d - q); @/
  void lemma_difference(const u8 *p, size_t m, bool back, size_t s, size_t e, size_t q, size_t d) {
    /@ assert \forall integer k; repeats(p, m, back, k, d) && repeats(p, m, back, k + d - q, q) ==>
         repeats(p, m, back, k, d - q); @/
  }
*/
