/* The contracts of kmp_isabelle.c. */
#include "lemmas.h"

typedef size_t Entry;

/*@ logic integer entries(integer m) = m;

    predicate is_table{L}(u8 *s, integer m, size_t *fs) =
      (m > 0 ==> fs[0] == 0) && \forall integer j; 0 < j < m ==> is_next(s, j, fs[j] - 1);

    predicate is_cursor{L}(u8 *t, integer n, u8 *s, integer m, integer i, integer j) =
      m > 0 ==> 0 <= j < m && i + j <= n && prefix(t, i, i + j, s);

    logic integer start(integer m, integer i, integer j) = i;

    // Either j bytes of the window match and more are to come, or all do and pos says so.
    predicate I_in_na{L}(u8 *t, u8 *s, integer m, integer i, integer j, integer pos) =
      prefix(t, i, i + j, s) && (pos == NONE ? j < m : pos == i && j == m);

    // i - 1 is the longest border of s[0..j-1) that s[j - 1] may yet extend; 0 if none is left.
    predicate I_in_cb{L}(u8 *s, integer j, integer i) =
      0 <= i < j && (i > 0 ==> prefix(s, j - i, j - 1, s)) && no_prefix(s, 1, j - i, j, s);
*/
#include "interface.h"

/*@ BUILDS(s, m, fs); */
static void compute_butlast_fs(const u8 *s, size_t m, size_t *fs);

/*@ requires m > 0;
    SEARCHES(t, n, s, m, fs, cursor); */
static size_t kmp2(const u8 *s, size_t m, const size_t *fs, const u8 *t, size_t n, Cursor *cursor);

/*@ SEARCHES(t, n, s, m, fs, cursor); */
static size_t kmp3(const u8 *s, size_t m, const size_t *fs, const u8 *t, size_t n, Cursor *cursor);

/*@ requires \valid_read((size_t *)fs + index) && ((size_t *)fs)[index] <= PTRDIFF_MAX;
    assigns \nothing;
    ensures \result == ((size_t *)fs)[index]; */
static ptrdiff_t table_entry(const void *fs, size_t index);
