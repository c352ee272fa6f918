/* The greatest suffix of a pattern, and the steps of the loop that finds it. */
#include "periods.h"

/*@ predicate below(integer falling, integer x, integer y) = falling != 0 ? x > y : x < y;

    // p[x] comes before p[y] in the order of bytes.
    predicate lesser{L}(u8 *p, integer m, integer back, integer falling, integer x, integer y) =
      below(falling, byte_at(p, m, back, x), byte_at(p, m, back, y));

    // The suffix at a does not beat that at s after l equal bytes, by length or by a greater byte.
    predicate yields{L}(u8 *p, integer m, integer back, integer falling,
                        integer a, integer s, integer l) =
      agree(p, m, back, a, s, l) ==>
        s + l < m && !below(falling, nth(p, m, back, s, l), nth(p, m, back, a, l));

    // No earlier suffix beats that at s, nor does a later one by a byte before p[k].
    // With k == m, the suffix at s is the greatest.
    predicate leads{L}(u8 *p, integer m, integer back, integer falling, integer s, integer k) =
      \forall integer a, l; 0 <= a && 0 <= l && a + l < m && (a < s || a + l < k) ==>
        yields(p, m, back, falling, a, s, l);

    // p[s..k) is one or more copies of its least period q, then the first r bytes of another.
    predicate scanned{L}(u8 *p, integer m, integer back, integer falling,
                         integer s, integer q, integer r, integer k) =
      0 <= r < q && s + q + r <= k && leads(p, m, back, falling, s, k) &&
      least_period(p, m, back, s, k, q) &&
      agree(p, m, back, k - r - q, s, q) && agree(p, m, back, k - r, s, r);
*/

/*@ ghost
  // Where a period of the leading suffix breaks, it breaks with a lesser byte.
  /@ requires s + d <= e < k <= m && leads(p, m, back, falling, s, k);
     assigns \nothing;
     ensures has_period(p, m, back, s, e, d) ==> !lesser(p, m, back, falling, e - d, e); @/
  void lemma_break(const u8 *p, size_t m, bool back, bool falling, size_t s, size_t k, size_t e,
                   size_t d) {
    lemma_overlap(p, m, back, s, e, d);
    /@ assert yields(p, m, back, falling, s + d, s, e - s - d); @/
  }

  // Of all periods of p[s..k), the least calls for the least byte at k. So a byte that is no
  // greater keeps the lead, and a lesser one ends every period.
  /@ requires s + q <= k < m && leads(p, m, back, falling, s, k);
     requires least_period(p, m, back, s, k, q);
     assigns \nothing;
     ensures !lesser(p, m, back, falling, k - q, k) ==> leads(p, m, back, falling, s, k + 1);
     ensures lesser(p, m, back, falling, k, k - q) ==>
       no_period(p, m, back, s, k + 1, k + 1 - s); @/
  void lemma_keep(const u8 *p, size_t m, bool back, bool falling, size_t s, size_t q, size_t k) {
    /@ loop invariant 1 <= d <= k + 1 - s;
       loop invariant !lesser(p, m, back, falling, k - q, k) ==> \forall integer a, l;
         s <= a < s + d && 0 <= l && a + l <= k ==> yields(p, m, back, falling, a, s, l);
       loop invariant lesser(p, m, back, falling, k, k - q) ==> no_period(p, m, back, s, k + 1, d);
       loop assigns d; loop variant k - d; @/
    for (size_t d = 1; d <= k - s; d++) {
      if (d >= q) {
        lemma_difference(p, m, back, s, k, q, d);
        lemma_break(p, m, back, falling, s, k, k - q, d - q);
      }
      /@ assert has_period(p, m, back, s, k, d) ==> !lesser(p, m, back, falling, k - d, k - q); @/
      /@ assert has_period(p, m, back, s, k + 1, d) ==>
           has_period(p, m, back, s, k, d) && repeats(p, m, back, k - d, d); @/
      lemma_overlap(p, m, back, s, k, d);
      /@ assert !lesser(p, m, back, falling, k - q, k) ==>
           yields(p, m, back, falling, s + d, s, k - s - d); @/
    }
  }

  // The suffix at k - r beats that at s by its byte at k, and so beats all that s led.
  /@ requires s + r < k < m && leads(p, m, back, falling, s, k) && agree(p, m, back, k - r, s, r);
     assigns \nothing;
     ensures below(falling, nth(p, m, back, s, r), nth(p, m, back, k - r, r)) ==>
       leads(p, m, back, falling, k - r, k - r + 1); @/
  void lemma_overtake(const u8 *p, size_t m, bool back, bool falling, size_t s, size_t r, size_t k)
  {
    /@ assert below(falling, nth(p, m, back, s, r), nth(p, m, back, k - r, r)) ==>
         \forall integer a, l; 0 <= l && yields(p, m, back, falling, a, s, \min(l, r)) ==>
           yields(p, m, back, falling, a, k - r, l); @/
  }

  // Each branch of the loop keeps `scanned`. The new state (S, Q, R, K) comes as arguments, since
  // the prover is slow to see that a sum in a conclusion equals a variable of the loop.
  /@ requires k < m && scanned(p, m, back, falling, s, q, r, k);
     requires byte_at(p, m, back, k) == byte_at(p, m, back, s + r) ==>
       S == s && Q == q && R == (r + 1 == q ? 0 : r + 1) && K == k;
     requires lesser(p, m, back, falling, s + r, k) ==> S == K == k - r && Q == 1 && R == 0;
     requires lesser(p, m, back, falling, k, s + r) ==>
       S == s && Q == k + 1 - s && R == 0 && K == k;
     assigns \nothing;
     ensures byte_at(p, m, back, k) == byte_at(p, m, back, s + r) ==>
       scanned(p, m, back, falling, S, Q, R, K + 1);
     ensures lesser(p, m, back, falling, s + r, k) ==> scanned(p, m, back, falling, S, Q, R, K + 1);
     ensures lesser(p, m, back, falling, k, s + r) ==> scanned(p, m, back, falling, S, Q, R, K + 1);
  @/
  void lemma_scan(const u8 *p, size_t m, bool back, bool falling, size_t s, size_t q, size_t r,
                  size_t k, size_t S, size_t Q, size_t R, size_t K) {
    /@ assert \forall integer d; has_period(p, m, back, s, k + 1, d) ==>
         has_period(p, m, back, s, k, d); @/
    /@ assert nth(p, m, back, k - r - q, r) == nth(p, m, back, s, r); @/
    lemma_keep(p, m, back, falling, s, q, k);
    lemma_overtake(p, m, back, falling, s, r, k);
    /@ assert byte_at(p, m, back, k) == byte_at(p, m, back, s + r) ==>
         agree(p, m, back, k - r, s, r + 1); @/
    /@ assert byte_at(p, m, back, k) == byte_at(p, m, back, s + r) ==>
         has_period(p, m, back, s, k + 1, q); @/
  }
*/
