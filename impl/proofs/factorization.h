/* The critical factorization theorem, and the shift that follows from it. */
#include "suffixes.h"

/*@ // The d bytes before s equal the d bytes from s on, as far as both lie in p.
    predicate local_period{L}(u8 *p, integer m, integer back, integer s, integer d) =
      has_period(p, m, back, \max(s - d, 0), \min(s + d, m), d);

    // Every local period at s is longer than the left part, and a period of all p.
    predicate critical{L}(u8 *p, integer m, integer back, integer s) =
      \forall integer d; 0 < d && local_period(p, m, back, s, d) ==>
        s < d && has_period(p, m, back, 0, m, d);

    // All that the search needs to know of its Factors.
    predicate factored{L}(u8 *p, integer m, integer back,
                          integer split, integer shift, integer known) =
      split <= m && split < shift <= \max(m, 1) && critical(p, m, back, split) &&
      no_period(p, m, back, 0, m, shift) &&
      (known != 0 ==> known == m - shift && has_period(p, m, back, 0, m, shift));
*/

/*@ ghost
  // A local period d cannot break further right. The new byte is no greater than p[e - d], as s
  // leads s + d. Nor is it less: s leads s - d, or else `other` leads in the opposite order.
  // And with d <= s, the suffix at s - d would then beat that at s by its length.
  /@ requires other <= s < m <= PTRDIFF_MAX && 0 < d <= m;
     requires leads(p, m, back, falling, s, m) && leads(p, m, back, falling ? 0 : 1, other, m);
     assigns \nothing;
     ensures local_period(p, m, back, s, d) ==> s < d && has_period(p, m, back, 0, m, d); @/
  void lemma_spread(const u8 *p, size_t m, bool back, bool falling, size_t s, size_t other,
                    size_t d) {
    /@ loop invariant s + d <= e;
       loop invariant local_period(p, m, back, s, d) ==>
         has_period(p, m, back, \max(s - d, 0), \min(e, m), d);
       loop assigns e; loop variant m - e; @/
    for (size_t e = s + d; e < m; e++) {
      lemma_break(p, m, back, falling, s, m, e, d);
      if (d <= s) {
        lemma_overlap(p, m, back, s - d, e, d);
        /@ assert yields(p, m, back, falling, s - d, s, e - s); @/
      } else {
        lemma_break(p, m, back, !falling, other, m, e, d);
      }
      /@ assert local_period(p, m, back, s, d) ==> !lesser(p, m, back, falling, e - d, e); @/
      /@ assert local_period(p, m, back, s, d) ==> repeats(p, m, back, e - d, d); @/
    }
    if (d <= s) {
      lemma_overlap(p, m, back, s - d, m, d);
      /@ assert yields(p, m, back, falling, s - d, s, m - s); @/
    }
  }

  // Of the greatest suffixes in the two orders, the shorter starts at a critical position.
  /@ requires other <= s < \max(m, 1) && m <= PTRDIFF_MAX;
     requires both_orders:
       leads(p, m, back, falling, s, m) && leads(p, m, back, falling ? 0 : 1, other, m);
     assigns \nothing;
     ensures critical(p, m, back, s); @/
  void lemma_critical(const u8 *p, size_t m, bool back, bool falling, size_t s, size_t other) {
    /@ loop invariant 1 <= d <= m + 1;
       loop invariant \forall integer c; 0 < c < d && local_period(p, m, back, s, c) ==>
         s < c && has_period(p, m, back, 0, m, c);
       loop assigns d; loop variant m - d; @/
    for (size_t d = 1; d <= m; d++) lemma_spread(p, m, back, falling, s, other, d);
  }

  // A period d of p that fits in the right part is q, or else d - q is a shorter one.
  /@ requires s + q <= \max(m, 1) && m <= PTRDIFF_MAX;
     requires critical(p, m, back, s) && least_period(p, m, back, s, m, q);
     assigns \nothing;
     ensures no_period(p, m, back, 0, m, q);
     ensures has_period(p, m, back, 0, m, q) ==> s < q;
     ensures !has_period(p, m, back, 0, m, q) ==>
       no_period(p, m, back, 0, m, \max(s, m - s) + 1); @/
  void lemma_least(const u8 *p, size_t m, bool back, size_t s, size_t q) {
    /@ assert \forall integer d; has_period(p, m, back, 0, m, d) ==>
         has_period(p, m, back, s, m, d) && local_period(p, m, back, s, d); @/
    /@ loop invariant q < d;
       loop invariant !has_period(p, m, back, 0, m, q) ==> no_period(p, m, back, 0, m, d);
       loop assigns d; loop variant m - d; @/
    for (size_t d = q + 1; d <= m - s; d++) {
      lemma_difference(p, m, back, s, m, q, d);
      /@ assert has_period(p, m, back, 0, m, d) ==>
           has_period(p, m, back, \max(s - d + q, 0), m, d); @/
      /@ assert has_period(p, m, back, 0, m, d) ==> local_period(p, m, back, s, d - q); @/
    }
  }
*/
