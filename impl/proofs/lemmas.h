/* What a match and a border are, and the lemmas about them. Only Frama-C reads this folder.
 * A lemma is a ghost function: its contract is the statement, and its body the proof. */
#include "../algorithm.h"

/*@ predicate readable{L}(u8 *a, integer n) = 0 <= n <= PTRDIFF_MAX && \valid_read(a + (0 .. n-1));

    // A name for one comparison keeps the prover from unrolling p[i + k] == p[k] without end.
    predicate same{L}(u8 *t, integer i, u8 *p, integer k) = t[i + k] == p[k];

    predicate occurs{L}(u8 *t, integer i, u8 *p, integer m) =
      \forall integer k; 0 <= k < m ==> same(t, i, p, k);

    predicate match{L}(u8 *t, integer n, u8 *p, integer m, integer i) =
      0 <= i <= n - m && occurs(t, i, p, m);

    predicate no_match{L}(u8 *t, integer n, u8 *p, integer m, integer lo, integer hi) =
      \forall integer i; lo <= i < hi ==> !match(t, n, p, m, i);

    // r is the least match at or after `from`, or NONE if there is none.
    predicate least{L}(u8 *t, integer n, u8 *p, integer m, integer from, integer r) =
      (r == NONE ==> no_match(t, n, p, m, from, n + 1)) &&
      (r != NONE ==> from <= r && match(t, n, p, m, r) && no_match(t, n, p, m, from, r));

    // a[s..e) is a prefix of p.
    predicate prefix{L}(u8 *a, integer s, integer e, u8 *p) = occurs(a, s, p, e - s);

    // No a[s..e) with lo <= s < hi is a prefix of p.
    predicate no_prefix{L}(u8 *a, integer lo, integer hi, integer e, u8 *p) =
      \forall integer s; 0 <= s && lo <= s < hi ==> !prefix(a, s, e, p);

    // v is the length of the longest proper border of p[0..j).
    predicate is_next{L}(u8 *p, integer j, integer v) =
      0 <= v < j && prefix(p, j - v, j, p) && no_prefix(p, 1, j - v, j, p);

    // A prefix of j bytes ends at a[e - 1], and no longer one that starts at lo or later takes a[e].
    predicate candidate{L}(u8 *a, integer lo, integer e, u8 *p, integer j) =
      0 <= j <= e && prefix(a, e - j, e, p) && no_prefix(a, lo, e - j, e + 1, p);

    // v is the last position of c in p[0..m), or -1.
    predicate is_last{L}(u8 *p, integer m, integer c, integer v) =
      (v == -1 || (0 <= v < m && p[v] == c)) && \forall integer k; v < k < m ==> p[k] != c;
*/

/*@ ghost
  /@ assigns \nothing;
     ensures k < m && occurs(a, i, p, m) ==> a[i + k] == p[k]; @/
  void lemma_at(const u8 *a, size_t i, const u8 *p, size_t m, size_t k) {
    /@ assert k < m && occurs(a, i, p, m) ==> same(a, i, p, k); @/
  }

  /@ assigns \nothing;
     ensures \forall integer s; prefix(a, s, e + 1, p) ==> prefix(a, s, e, p); @/
  void lemma_shorter(const u8 *a, size_t e, const u8 *p) {}

  /@ requires j <= e && prefix(a, e - j, e, p);
     assigns \nothing;
     ensures prefix(a, e - j, e + 1, p) <==> a[e] == p[j];
     ensures prefix(a, e + 1, e + 1, p); @/
  void lemma_extend(const u8 *a, size_t e, const u8 *p, size_t j) {
    /@ assert same(a, e - j, p, j) <==> a[e] == p[j]; @/
  }

  /@ requires s + d <= e && prefix(a, s, e, p);
     assigns \nothing;
     ensures prefix(a, s + d, e, p) <==> prefix(p, d, e - s, p); @/
  void lemma_suffix(const u8 *a, size_t s, size_t e, const u8 *p, size_t d) {
    /@ loop invariant 0 <= k <= e - s - d;
       loop invariant \forall integer x; 0 <= x < k ==> (same(a, s + d, p, x) <==> same(p, d, p, x));
       loop assigns k; loop variant e - s - d - k; @/
    for (size_t k = 0; k < e - s - d; k++) lemma_at(a, s, p, e - s, d + k);
  }

  // After a prefix of j bytes, the next longest that ends at the same place is its longest border.
  /@ requires j <= e && prefix(a, e - j, e, p) && is_next(p, j, v);
     assigns \nothing;
     ensures prefix(a, e - v, e, p);
     ensures no_prefix(a, e - j + 1, e - v, e, p);
     ensures no_prefix(a, e - j + 1, e - v, e + 1, p); @/
  void lemma_border(const u8 *a, size_t e, const u8 *p, size_t j, size_t v) {
    lemma_suffix(a, e - j, e, p, j - v);
    /@ loop invariant 1 <= d <= j - v;
       loop invariant no_prefix(a, e - j + 1, e - j + d, e, p);
       loop assigns d; loop variant j - d; @/
    for (size_t d = 1; d < j - v; d++) lemma_suffix(a, e - j, e, p, d);
    lemma_shorter(a, e, p);
  }

  // So a window of which j bytes match may move on by j - v.
  /@ requires j <= e && j < m && prefix(t, e - j, e, p) && is_next(p, j, v);
     assigns \nothing;
     ensures prefix(t, e - v, e, p);
     ensures no_match(t, n, p, m, e - j + 1, e - v); @/
  void lemma_shift(const u8 *t, size_t n, const u8 *p, size_t m, size_t e, size_t j, size_t v) {
    lemma_border(t, e, p, j, v);
    /@ assert \forall integer s; e - j < s && occurs(t, s, p, m) ==> prefix(t, s, e, p); @/
  }

  // A window at i may move on until t[i + j] lies over its last position in p[0..len).
  /@ requires j < m && j <= len && i + m <= PTRDIFF_MAX;
     assigns \nothing;
     ensures \forall integer v; is_last(p, len, t[i + j], v) ==>
       no_match(t, n, p, m, i + 1, i + j - v); @/
  void lemma_bad_byte(const u8 *t, size_t n, const u8 *p, size_t m, size_t len, size_t i, size_t j)
  {
    /@ loop invariant 0 <= d <= j + 1;
       loop invariant \forall integer s; i <= s < i + d && occurs(t, s, p, m) ==>
         p[i + j - s] == t[i + j];
       loop assigns d; loop variant j - d; @/
    for (size_t d = 0; d <= j; d++) lemma_at(t, i + d, p, m, j - d);
  }
*/

/* Each ASSERT becomes a precondition to prove. */
/*@ requires condition != 0;
    assigns \nothing;
    ensures condition != 0; */
static void lemma_assert(int condition)
{
}
#undef ASSERT
#define ASSERT(condition) lemma_assert(condition)
