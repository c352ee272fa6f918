/* Morris, "Programming by Expression Refinement: the KMP Algorithm". O(N + M) time, M + 1 table
 * entries. x is the pattern and y the text; m is the length of the longest prefix of x that ends at
 * y[n - 1]. That is all the state there is, so the text may come in chunks.
 *
 * Departures: f and g are loops, since M calls deep would overflow the stack; q has the M + 1
 * entries that it needs; the main loop also tests n < N; the empty pattern occurs at 0 as well; and
 * the set of occurrences is handed out one at a time. */
#include "algorithm.h"
#ifdef __FRAMAC__
#include "proofs/kmp_morris.h"
#endif

static size_t f(const u8 *x, const size_t *q, size_t n, size_t i)
{
    /*@ loop invariant i <= n && prefix(x, n - i, n, x) && no_prefix(x, 1, n - i + 1, n + 1, x);
        loop assigns i; loop variant i; */
    for (; i > 0; i = q[i]) {
        //@ ghost lemma_border(x, n, x, i, q[i]); lemma_extend(x, n, x, q[i]);
        if (EQUAL(x, n, x, q[i]))
            return q[i] + 1;
    }
    return 0;
}

/* q[i] is the length of the longest proper border of x[0..i), for 0 < i <= M. */
static void mps(const u8 *x, size_t M, size_t *q)
{
    /*@ loop invariant n <= M && is_table(x, n, q);
        loop assigns n, q[1 .. M]; loop variant M - n; */
    for (size_t n = 0; STEP(MPS, .i = n, .table = q), n != M; n++)
        q[n + 1] = f(x, q, n, n);
}

static size_t g(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t n, size_t i)
/*@ ghost (const u8 *Y, size_t e) */
{
    //@ ghost lemma_shorter(Y, e, x); lemma_extend(Y, e, x, i);
    /*@ loop invariant i <= M && candidate(Y, e + 1 - M, e, x, i);
        loop invariant prefix(Y, e - i, e + 1, x) <==> Y[e] == x[i];
        loop assigns i; loop variant i; */
    while (!(i < M && EQUAL(y, n, x, i))) {
        if (i == 0)
            return 0;
        //@ ghost lemma_border(Y, e, x, i, q[i]); lemma_extend(Y, e, x, q[i]);
        i = q[i];
    }
    return i + 1;
}

/* The cursor is the state (n, m). Unless more text is to come, the loop stops as soon as what is
 * left of y cannot complete a match. */
static bool kmp(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t N, bool more,
                Cursor *cursor) /*@ ghost (const u8 *Y, size_t at) */
{
    size_t n = cursor->i;
    size_t m = cursor->j;
    bool found = false;
    /*@ loop invariant cursor->i <= n <= N && is_my(Y, at + n, x, M, m);
        loop invariant found != 0 ==> cursor->i < n && m == M;
        loop invariant no_end(Y, x, M, at + cursor->i, at + n - (found != 0 ? 1 : 0));
        loop assigns n, m, found; loop variant N - n; */
    while (STEP(my, .i = n, .j = m), !found && n < N && (more || N - n >= M - m)) {
        //@ ghost lemma_at(Y, at, y, N, n);
        m = g(x, M, q, y, n, m) /*@ ghost (Y, at + n) */;
        n++;
        //@ ghost too_short(Y, at + n, x, M, m);
        found = m == M;
    }
    //@ ghost too_short(Y, at + n, x, M, m);
    cursor->i = n;
    cursor->j = m;
    return found;
}

static size_t occurrence(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t N,
                         Cursor *cursor)
{
    if (M == 0)
        return cursor->i <= N ? cursor->i++ : NONE;
    return kmp(x, M, q, y, N, false, cursor) /*@ ghost (y, 0) */ ? cursor->i - M : NONE;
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
    return kmp(pattern->bytes, pattern->m, pattern->table, chunk, n, true, cursor)
        /*@ ghost (stream, fed) */;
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
