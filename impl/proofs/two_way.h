/* The contracts of two_way.c. */
#include "../two_way.h"
#include "windows.h"

typedef Factors Entry;

/*@ logic integer entries(integer m) = 2;

    predicate is_factors{L}(u8 *p, integer m, integer back, Factors f) =
      factored(p, m, back, f.split, f.shift, f.known);

    predicate is_table{L}(u8 *p, integer m, Factors *f) =
      factored(p, m, 0, f[0].split, f[0].shift, f[0].known) &&
      factored(p, m, 1, f[1].split, f[1].shift, f[1].known);

    predicate is_cursor{L}(u8 *t, integer n, u8 *p, integer m, integer i, integer j) =
      i <= n + 1 && j <= m && fits(t, n, p, m, 0, i, 0, j);

    logic integer start(integer m, integer i, integer j) = i;

    // r is the greatest match, or NONE if there is none.
    predicate greatest{L}(u8 *t, integer n, u8 *p, integer m, integer r) =
      (r == NONE ==> no_match(t, n, p, m, 0, n + 1)) &&
      (r != NONE ==> match(t, n, p, m, r) && no_match(t, n, p, m, r + 1, n + 1));
*/
#include "interface.h"

/*@ requires k < size;
    assigns \nothing;
    ensures \result == (backward ? size - 1 - k : k); */
static inline size_t place(size_t k, size_t size, bool backward);

/*@ requires readable(p, m);
    assigns \nothing;
    ensures \result.split + \result.shift <= \max(m, 1) && \result.known == 0;
    ensures greatest: leads(p, m, backward, falling, \result.split, m);
    ensures period: least_period(p, m, backward, \result.split, m, \result.shift); */
static Factors greatest_suffix(const u8 *p, size_t m, bool backward, bool falling);

/*@ requires readable(p, m);
    assigns \nothing;
    ensures factored: is_factors(p, m, backward, \result); */
Factors kmpcheck_factorize(const u8 *p, size_t m, bool backward);

/*@ requires readable(t, n) && readable(p, m) && is_factors(p, m, backward, f);
    requires i <= n + 1 && j <= m && fits(t, n, p, m, backward, i, 0, j);
    assigns \nothing;
    ensures none: \result == NONE ==> no_hit(t, n, p, m, backward, i, n + 1);
    ensures found: \result != NONE ==> i <= \result && hit(t, n, p, m, backward, \result);
    ensures first: \result != NONE ==> no_hit(t, n, p, m, backward, i, \result);
    ensures skips_none: \result != NONE ==>
      no_hit(t, n, p, m, backward, \result + 1, \result + f.shift);
    ensures resumes: \result != NONE ==>
      fits(t, n, p, m, backward, \result + f.shift, 0, f.known); */
static inline size_t two_way(const u8 *p, size_t m, Factors f, const u8 *t, size_t n, bool backward,
                             size_t i, size_t j);

/*@ requires \valid_read(pattern) && readable(text, n);
    requires built(pattern->bytes, pattern->m, (Entry *)pattern->table);
    assigns \nothing;
    ensures greatest: greatest(text, n, pattern->bytes, pattern->m, \result); */
static size_t last(const kmpcheck_pattern *pattern, const u8 *text, size_t n);

/* Build the table, then call `last`. */
/*@ requires \valid_read(pattern) && pattern->bytes == p && pattern->m == m;
    requires pattern->table == table && buildable(p, m, (Entry *)table) && readable(t, n);
    requires \separated(pattern, TABLE(table, m)) && \separated(t + (0 .. n-1), TABLE(table, m));
    assigns *TABLE(table, m);
    ensures greatest: greatest(t, n, p, m, \result); */
size_t theorem_last(const kmpcheck_pattern *pattern, const u8 *p, size_t m, void *table,
                    const u8 *t, size_t n)
{
    build(p, m, table);
    return last(pattern, t, n);
}
