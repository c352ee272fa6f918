/* The contracts of `build` and `next`, the same for every algorithm, and the theorem that follows
 * from them. The header that includes this one defines:
 *
 *   Entry, entries(m)              the type and the length of the table
 *   is_table(p, m, table)          the table meets its definition
 *   is_cursor(t, n, p, m, i, j)    a search may go on from the cursor (i, j)
 *   start(m, i, j)                 the least offset that such a search can report */

/* clang-format off */
#define TABLE(table, m) ((Entry *)(table) + (0 .. entries(m) - 1))
/* clang-format on */

/*@ predicate buildable{L}(u8 *p, integer m, Entry *table) =
      readable(p, m) && \valid(TABLE(table, m)) && \separated(p + (0 .. m-1), TABLE(table, m));

    predicate built{L}(u8 *p, integer m, Entry *table) =
      readable(p, m) && \valid_read(TABLE(table, m)) && is_table(p, m, table);

    // The cursor can be written without harm to what the search reads.
    predicate apart{L}(Cursor *c, u8 *t, integer n, u8 *p, integer m, Entry *table) =
      \valid(c) && \separated(c, t + (0 .. n-1)) && \separated(c, p + (0 .. m-1)) &&
      \separated(c, TABLE(table, m));
*/

/* clang-format off */
#define BUILDS(p, m, table)                                                                        \
    requires buildable(p, m, (Entry *)table);                                                      \
    assigns *TABLE(table, m);                                                                      \
    ensures definition: built(p, m, (Entry *)table)

#define SEARCHES(t, n, p, m, table, c)                                                             \
    requires readable(t, n) && built(p, m, (Entry *)table);                                        \
    requires apart(c, t, n, p, m, (Entry *)table) && is_cursor(t, n, p, m, c->i, c->j);            \
    assigns c->i, c->j;                                                                            \
    ensures least: least(t, n, p, m, \old(start(m, c->i, c->j)), \result);                         \
    ensures resumes: \result != NONE ==> is_cursor(t, n, p, m, c->i, c->j);                        \
    ensures advances: \result != NONE ==> \result < start(m, c->i, c->j);                          \
    ensures skips_none: \result != NONE ==> no_match(t, n, p, m, \result + 1, start(m, c->i, c->j))
/* clang-format on */

/*@ BUILDS(pattern, m, table); */
static void build(const u8 *pattern, size_t m, void *table);

/*@ requires \valid_read(pattern) && \separated(pattern, cursor);
    SEARCHES(text, n, pattern->bytes, pattern->m, pattern->table, cursor); */
static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor);

/* Build the table, then call `next` from the zero cursor until it gives NONE. The offsets rise, and
 * any offset k comes once if it is a match and otherwise never. */
/*@ requires \valid_read(pattern) && pattern->bytes == p && pattern->m == m;
    requires pattern->table == table && buildable(p, m, (Entry *)table) && readable(t, n);
    requires apart(c, t, n, p, m, (Entry *)table) && \separated(pattern, c);
    requires \separated(pattern, TABLE(table, m)) && \separated(t + (0 .. n-1), TABLE(table, m));
    assigns *TABLE(table, m), c->i, c->j;
    ensures exactly: match(t, n, p, m, k) ? \result == 1 : \result == 0; */
size_t theorem_all(const kmpcheck_pattern *pattern, const u8 *p, size_t m, void *table, const u8 *t,
                   size_t n, Cursor *c, size_t k)
{
    c->i = c->j = 0;
    build(p, m, table);
    size_t times = 0;
    size_t done = 0;
    /*@ loop invariant built(p, m, (Entry *)table) && done <= n + 1;
        loop invariant is_cursor(t, n, p, m, c->i, c->j);
        loop invariant done <= start(m, c->i, c->j);
        loop invariant no_match(t, n, p, m, done, start(m, c->i, c->j));
        loop invariant k < done && match(t, n, p, m, k) ? times == 1 : times == 0;
        loop assigns c->i, c->j, times, done; loop variant n + 1 - done; */
    for (;;) {
        size_t at = next(pattern, t, n, c);
        if (at == NONE)
            return times;
        //@ assert rising: done <= at;
        if (at == k)
            times++;
        done = at + 1;
    }
}
