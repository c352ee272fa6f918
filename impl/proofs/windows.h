/* What a critical factorization tells about the windows of a text that is read from either end. */
#include "factorization.h"

/*@ // The window at i equals p in its bytes [lo..hi).
    predicate fits{L}(u8 *t, integer n, u8 *p, integer m, integer back,
                      integer i, integer lo, integer hi) =
      \forall integer k; lo <= k < hi ==> nth(t, n, back, i, k) == nth(p, m, back, 0, k);

    // Where the window at i starts in memory.
    logic integer offset(integer n, integer m, integer back, integer i) = back != 0 ? n - m - i : i;

    // These two go by the plain `match`, so the results of the search need no translation.
    predicate hit{L}(u8 *t, integer n, u8 *p, integer m, integer back, integer i) =
      match(t, n, p, m, offset(n, m, back, i));

    predicate no_hit{L}(u8 *t, integer n, u8 *p, integer m, integer back, integer lo, integer hi) =
      back != 0 ? no_match(t, n, p, m, n - m - hi + 1, n - m - lo + 1)
                : no_match(t, n, p, m, lo, hi);
*/

/*@ ghost
  /@ assigns \nothing;
     ensures hit(t, n, p, m, back, i) <==> i + m <= n && fits(t, n, p, m, back, i, 0, m); @/
  void lemma_hit(const u8 *t, size_t n, const u8 *p, size_t m, bool back, size_t i) {
    /@ assert \forall integer k; same(t, offset(n, m, back, i), p, k) <==>
         nth(t, n, back, i, offset(m, 1, back, k)) == nth(p, m, back, 0, offset(m, 1, back, k)); @/
    /@ assert \forall integer k; nth(t, n, back, i, k) == nth(p, m, back, 0, k) <==>
         same(t, offset(n, m, back, i), p, offset(m, 1, back, k)); @/
  }

  // Bytes that fit one window also fit the window d further on if and only if p repeats there.
  /@ requires fits(t, n, p, m, back, i, lo + d, hi + d);
     assigns \nothing;
     ensures fits(t, n, p, m, back, i + d, lo, hi) <==> has_period(p, m, back, lo, hi + d, d); @/
  void lemma_slide(const u8 *t, size_t n, const u8 *p, size_t m, bool back, size_t i, size_t d,
                   size_t lo, size_t hi) {
    /@ assert \forall integer k; nth(t, n, back, i, k + d) == nth(p, m, back, 0, k + d) ==>
         (repeats(p, m, back, k, d) <==> nth(t, n, back, i + d, k) == nth(p, m, back, 0, k)); @/
  }

  // A match d bytes on from a window that fits from s to k makes d a local period, so a period.
  /@ requires s <= k <= m && i + m <= n <= PTRDIFF_MAX && 0 < d <= m && (s + d <= k || k == m);
     requires critical(p, m, back, s) && fits(t, n, p, m, back, i, s, k);
     assigns \nothing;
     ensures hit(t, n, p, m, back, i + d) ==> has_period(p, m, back, 0, m, d);
     ensures hit(t, n, p, m, back, i + d) && k < m ==>
       nth(t, n, back, i, k) == nth(p, m, back, 0, k); @/
  void lemma_nearby(const u8 *t, size_t n, const u8 *p, size_t m, bool back, size_t s, size_t i,
                    size_t k, size_t d) {
    lemma_hit(t, n, p, m, back, i + d);
    lemma_slide(t, n, p, m, back, i, d, d < s ? s - d : 0, k - d);
    /@ assert hit(t, n, p, m, back, i + d) ==> local_period(p, m, back, s, d); @/
    /@ assert hit(t, n, p, m, back, i + d) && k < m ==> repeats(p, m, back, k - d, d) &&
         nth(t, n, back, i + d, k - d) == nth(p, m, back, 0, k - d); @/
  }

  // The right part fits up to k and no further. Neither shift passes a match, and what is
  // remembered is right.
  /@ requires s <= k <= m && i + m <= n <= PTRDIFF_MAX && factored(p, m, back, s, shift, known);
     requires fits(t, n, p, m, back, i, s, k);
     requires k < m ==> nth(t, n, back, i, k) != nth(p, m, back, 0, k);
     assigns \nothing;
     ensures no_hit(t, n, p, m, back, i + 1, i + (k < m ? k - s + 1 : shift));
     ensures k == m ==> fits(t, n, p, m, back, i + shift, 0, known); @/
  void lemma_skip(const u8 *t, size_t n, const u8 *p, size_t m, bool back, size_t s, size_t shift,
                  size_t known, size_t i, size_t k) {
    size_t step = k < m ? k - s + 1 : shift;
    /@ loop invariant 1 <= d <= step && no_hit(t, n, p, m, back, i + 1, i + d);
       loop assigns d; loop variant step - d; @/
    for (size_t d = 1; d < step; d++) {
      lemma_nearby(t, n, p, m, back, s, i, k, d);
      /@ assert !hit(t, n, p, m, back, i + d); @/
    }
    if (k == m) lemma_slide(t, n, p, m, back, i, shift, 0, known);
  }
*/
