/* Morris, "Programming by Expression Refinement: the KMP Algorithm". O(N + M) time, M + 1 table
 * entries. x is the pattern and y the text; m is the length of the longest prefix of x that ends at
 * y[n - 1]. That is all the state there is, so the text may come in chunks.
 *
 * Departures: f and g are loops, since M calls deep would overflow the stack; q has the M + 1
 * entries that it needs; the main loop also tests n < N; the empty pattern occurs at 0 as well; and
 * the set of occurrences is handed out one at a time. */
#include "algorithm.h"

static size_t f(const u8 *x, const size_t *q, size_t n, size_t i)
{
    for (; i > 0; i = q[i])
        if (EQUAL(x, n, x, q[i]))
            return q[i] + 1;
    return 0;
}

/* q[i] is the length of the longest proper border of x[0..i), for 0 < i <= M. */
static void mps(const u8 *x, size_t M, size_t *q)
{
    for (size_t n = 0; STEP(MPS, .i = n, .table = q), n != M; n++)
        q[n + 1] = f(x, q, n, n);
}

static size_t g(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t n, size_t i)
{
    while (!(i < M && EQUAL(y, n, x, i))) {
        if (i == 0)
            return 0;
        i = q[i];
    }
    return i + 1;
}

/* The cursor is the state (n, m). Unless more text is to come, the loop stops as soon as what is
 * left of y cannot complete a match. */
static bool kmp(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t N, bool more,
                Cursor *cursor)
{
    size_t n = cursor->i;
    size_t m = cursor->j;
    bool found = false;
    while (STEP(my, .i = n, .j = m), !found && n < N && (more || N - n >= M - m)) {
        m = g(x, M, q, y, n, m);
        n++;
        found = m == M;
    }
    cursor->i = n;
    cursor->j = m;
    return found;
}

static size_t occurrence(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t N,
                         Cursor *cursor)
{
    if (M == 0)
        return cursor->i <= N ? cursor->i++ : NONE;
    return kmp(x, M, q, y, N, false, cursor) ? cursor->i - M : NONE;
}

static void build(const u8 *pattern, size_t m, void *table)
{
    mps(pattern, m, table);
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    return occurrence(pattern->bytes, pattern->m, pattern->table, text, n, cursor);
}

static bool feed(const kmpcheck_pattern *pattern, const u8 *chunk, size_t n, Cursor *cursor)
{
    return kmp(pattern->bytes, pattern->m, pattern->table, chunk, n, true, cursor);
}

static ptrdiff_t table_entry(const void *q, size_t index)
{
    return (ptrdiff_t)((const size_t *)q)[index + 1];
}

const kmpcheck_algorithm WATCHED(kmpcheck_kmp_morris) = {
    .name = "kmp-morris",
    .summary = "KMP as Morris derives it; linear, takes its text in chunks",
    .table_bytes = sizeof(size_t),
    .table_bytes_per_byte = sizeof(size_t),
    .build = build,
    .next = next,
    .table_name = "q",
    .table_entry = table_entry,
    .feed = feed,
};
