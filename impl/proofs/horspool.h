/* The contracts of horspool.c. */
#include "lemmas.h"

typedef size_t Entry;

/*@ logic integer entries(integer m) = 256;

    // The shifts that the first `seen` bytes of p call for.
    predicate shifts{L}(u8 *p, integer m, integer seen, size_t *shift) =
      \forall integer c; 0 <= c < 256 ==> shift[c] <= m && is_last(p, seen, c, m - 1 - shift[c]);

    predicate is_table{L}(u8 *p, integer m, size_t *shift) = shifts(p, m, m - 1, shift);

    predicate is_cursor{L}(u8 *t, integer n, u8 *p, integer m, integer i, integer j) = i <= n + 1;

    logic integer start(integer m, integer i, integer j) = i;
*/
#include "interface.h"

/*@ BUILDS(p, m, shift); */
static void fill_shifts(const u8 *p, size_t m, size_t *shift);

/*@ requires readable(t, n) && built(p, m, shift) && i <= n + 1;
    assigns \nothing;
    ensures least: least(t, n, p, m, i, \result); */
static size_t horspool(const u8 *p, size_t m, const size_t *shift, const u8 *t, size_t n, size_t i);

/*@ requires \valid_read((size_t *)shift + index) && ((size_t *)shift)[index] <= PTRDIFF_MAX;
    assigns \nothing;
    ensures \result == ((size_t *)shift)[index]; */
static ptrdiff_t table_entry(const void *shift, size_t index);
