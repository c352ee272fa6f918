/* The contracts of kmp_paulson.c. */
#include "lemmas.h"

typedef size_t Entry;

/*@ logic integer entries(integer m) = m;

    predicate is_table{L}(u8 *p, integer m, size_t *nxt) =
      (m > 0 ==> nxt[0] == 0) && \forall integer j; 0 < j < m ==> is_next(p, j, nxt[j]);

    predicate is_cursor{L}(u8 *a, integer n, u8 *p, integer m, integer i, integer j) =
      0 <= j <= i && (m == 0 ? j == 0 : j < m && i <= n) && prefix(a, i - j, i, p);

    logic integer start(integer m, integer i, integer j) = i - j;
*/
#include "interface.h"

/*@ ghost
  // Each of the three branches keeps buildtab_invariant; v stands for nxt[j].
  /@ requires j < i < PTRDIFF_MAX && candidate(p, 1, i, p, j) && (j > 0 ==> is_next(p, j, v));
     assigns \nothing;
     ensures p[i] == p[j] ==> is_next(p, i + 1, j + 1);
     ensures p[i] == p[j] ==> candidate(p, 1, i + 1, p, j + 1);
     ensures p[i] != p[j] && j == 0 ==> is_next(p, i + 1, 0);
     ensures p[i] != p[j] && j == 0 ==> candidate(p, 1, i + 1, p, 0);
     ensures p[i] != p[j] && j > 0 ==> candidate(p, 1, i, p, v); @/
  void buildtab_step(const u8 *p, size_t i, size_t j, size_t v) {
    lemma_extend(p, i, p, j);
    lemma_shorter(p, i + 1, p);
    if (j > 0) lemma_border(p, i, p, j, v);
  }
*/

/*@ BUILDS(p, m, nxt); */
static void buildtab(const u8 *p, size_t m, size_t *nxt);

/*@ SEARCHES(a, n, p, m, nxt, cursor); */
static size_t search(const u8 *p, size_t m, const size_t *nxt, const u8 *a, size_t n,
                     Cursor *cursor);

/*@ requires \valid_read((size_t *)nxt + index) && ((size_t *)nxt)[index] <= PTRDIFF_MAX;
    assigns \nothing;
    ensures \result == ((size_t *)nxt)[index]; */
static ptrdiff_t table_entry(const void *nxt, size_t index);
