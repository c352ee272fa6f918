/* The contracts of kmp_morris.c. Ghost parameters place a chunk y in the whole text Y, at offset
 * `at`. Nothing reads Y, so the chunks before y need not be in memory any more. */
#include "lemmas.h"

typedef size_t Entry;

/*@ logic integer entries(integer M) = M + 1;

    predicate is_table{L}(u8 *x, integer M, size_t *q) =
      \forall integer i; 0 < i <= M ==> is_next(x, i, q[i]);

    // m is the length of the longest prefix of x[0..M) that ends at Y[n - 1].
    predicate is_my{L}(u8 *Y, integer n, u8 *x, integer M, integer m) =
      0 <= m <= M && m <= n && prefix(Y, n - m, n, x) && no_prefix(Y, n - M, n - m, n, x);

    // No match ends after Y[lo - 1] and by Y[hi - 1].
    predicate no_end{L}(u8 *Y, u8 *x, integer M, integer lo, integer hi) =
      \forall integer s; 0 <= s && lo < s + M <= hi ==> !occurs(Y, s, x, M);

    predicate is_chunk{L}(u8 *y, integer N, u8 *Y, integer at) =
      readable(y, N) && at + N <= PTRDIFF_MAX && occurs(Y, at, y, N);

    predicate is_cursor{L}(u8 *y, integer N, u8 *x, integer M, integer n, integer m) =
      M > 0 ==> n <= N && is_my(y, n, x, M, m);

    logic integer start(integer M, integer n, integer m) = M == 0 ? n : n < M ? 0 : n - M + 1;
*/
#include "interface.h"

/*@ ghost
  // A prefix grows by at most a byte a step, so the next match ends M - m bytes on at the soonest.
  /@ requires is_my(Y, n, x, M, m);
     assigns \nothing;
     ensures no_end(Y, x, M, n - 1, n + M - m - 1); @/
  void too_short(const u8 *Y, size_t n, const u8 *x, size_t M, size_t m) {
    /@ assert \forall integer s; n <= s + M && occurs(Y, s, x, M) ==> prefix(Y, s, n, x); @/
  }
*/

/*@ requires i == n && readable(x, n + 1) && \valid_read(q + (0 .. n)) && is_table(x, n, q);
    assigns \nothing;
    ensures is_next(x, n + 1, \result); */
static size_t f(const u8 *x, const size_t *q, size_t n, size_t i);

/*@ BUILDS(x, M, q); */
static void mps(const u8 *x, size_t M, size_t *q);

/*@ requires M > 0 && built(x, M, q) && \valid_read(y + n);
    requires Y[e] == y[n] && is_my(Y, e, x, M, i);
    assigns \nothing;
    ensures is_my(Y, e + 1, x, M, \result); */
static size_t g(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t n, size_t i)
    /*@ ghost (const u8 *Y, size_t e) */;

/* Stops with true just after the next match ends, or with false if none ends in the chunk. */
/* clang-format off */
#define FEEDS(x, M, q, y, N, more, c, Y, at)                                                       \
    requires M > 0 && built(x, M, (size_t *)q) && is_chunk(y, N, Y, at);                           \
    requires apart(c, y, N, x, M, (size_t *)q) && c->i <= N && is_my(Y, at + c->i, x, M, c->j);    \
    assigns c->i, c->j;                                                                            \
    ensures state: \old(c->i) <= c->i <= N && is_my(Y, at + c->i, x, M, c->j);                     \
    ensures found: \result != 0 ==> \old(c->i) < c->i && match(Y, at + N, x, M, at + c->i - M);    \
    ensures first: no_end(Y, x, M, at + \old(c->i), \result != 0 ? at + c->i - 1 : at + N);        \
    ensures spent: \result == 0 && more != 0 ==> c->i == N
/* clang-format on */

/*@ FEEDS(x, M, q, y, N, more, cursor, Y, at); */
static bool kmp(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t N, bool more,
                Cursor *cursor) /*@ ghost (const u8 *Y, size_t at) */;

/*@ SEARCHES(y, N, x, M, q, cursor); */
static size_t occurrence(const u8 *x, size_t M, const size_t *q, const u8 *y, size_t N,
                         Cursor *cursor);

/* Y and `at` for `feed`, whose type leaves no room for ghost parameters. */
//@ ghost const u8 *stream;
//@ ghost size_t fed;

/*@ requires \valid_read(pattern) && \separated(pattern, cursor);
    FEEDS(pattern->bytes, pattern->m, pattern->table, chunk, n, 1, cursor, stream, fed); */
static bool feed(const kmpcheck_pattern *pattern, const u8 *chunk, size_t n, Cursor *cursor);

/*@ requires index < PTRDIFF_MAX && \valid_read((size_t *)q + index + 1);
    requires ((size_t *)q)[index + 1] <= PTRDIFF_MAX;
    assigns \nothing;
    ensures \result == ((size_t *)q)[index + 1]; */
static ptrdiff_t table_entry(const void *q, size_t index);

/* Call `feed` on a chunk until it gives false. Any offset k of the stream comes once if a match
 * starts there and ends in this chunk, and otherwise never. The state that is left is the one that
 * the next chunk requires, and 0 is the state for the first; so the cuts make no difference. */
/*@ requires \valid_read(pattern) && pattern->bytes == x && pattern->m == M && pattern->table == q;
    requires M > 0 && built(x, M, (size_t *)q) && is_chunk(y, N, stream, fed) && fed == at;
    requires apart(c, y, N, x, M, (size_t *)q) && \separated(pattern, c);
    requires (at == 0 && c->j == 0) || is_my(stream, at, x, M, c->j);
    assigns c->i, c->j;
    ensures exactly: at < k + M && match(stream, at + N, x, M, k) ? \result == 1 : \result == 0;
    ensures state: is_my(stream, at + N, x, M, c->j); */
size_t theorem_chunk(const kmpcheck_pattern *pattern, const u8 *x, size_t M, void *q, const u8 *y,
                     size_t N, size_t at, Cursor *c, size_t k)
{
    c->i = 0;
    size_t times = 0;
    /*@ loop invariant built(x, M, (size_t *)q);
        loop invariant c->i <= N && is_my(stream, at + c->i, x, M, c->j);
        loop invariant at < k + M <= at + c->i && occurs(stream, k, x, M) ? times == 1 : times == 0;
        loop assigns c->i, c->j, times; loop variant N - c->i; */
    while (feed(pattern, y, N, c))
        if (at + c->i - M == k)
            times++;
    return times;
}
