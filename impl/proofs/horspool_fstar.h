/* The contracts of horspool_fstar.c. */
#include "lemmas.h"

typedef ptrdiff_t Entry;

/*@ logic integer entries(integer m) = 256;

    predicate is_table{L}(u8 *p, integer m, ptrdiff_t *bc) =
      \forall integer c; 0 <= c < 256 ==> is_last(p, m, c, bc[c]);

    predicate is_cursor{L}(u8 *t, integer n, u8 *p, integer m, integer i, integer j) = i <= n + 1;

    logic integer start(integer m, integer i, integer j) = i;

    logic integer steps_left(integer n, integer m, integer i) = (n + 1 - i) * (m + 1);
*/
#include "interface.h"

/*@ ghost
  // The search ends, because each shift gives up a window's worth of steps or more.
  /@ requires i <= n;
     assigns \nothing;
     ensures m <= steps_left(n, m, i);
     ensures d > 0 ==> steps_left(n, m, i + d) + m < steps_left(n, m, i); @/
  void fewer_steps(size_t n, size_t m, size_t i, size_t d) {
    /@ assert d > 0 ==> 0 <= (d - 1) * (m + 1); @/
  }
*/

/*@ BUILDS(p, m, bc); */
static void update_bc(const u8 *p, size_t m, ptrdiff_t *bc);

/*@ requires readable(t, n) && built(p, m, bc) && i <= n + 1;
    assigns \nothing;
    ensures least: least(t, n, p, m, i, \result); */
static size_t boyer_moore_horspool(const u8 *t, size_t n, const u8 *p, size_t m,
                                   const ptrdiff_t *bc, size_t i);

/*@ requires \valid_read((ptrdiff_t *)bc + index);
    assigns \nothing;
    ensures \result == ((ptrdiff_t *)bc)[index]; */
static ptrdiff_t table_entry(const void *bc, size_t index);
