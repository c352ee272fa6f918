/* Horspool's algorithm of 1980, which shifts on the last byte of the window wherever the mismatch
 * was. O(nm) time at worst, 256 table entries. i is the start of the window.
 *
 * Departure: the empty pattern, which has no last byte, matches at once. */
#include "algorithm.h"
#ifdef __FRAMAC__
#include "proofs/horspool.h"
#endif

/* shift[c] is the distance from the last c in p[0..m-1) to the last byte of p, or m. */
static void fill_shifts(const u8 *p, size_t m, size_t *shift)
{
    /*@ loop invariant c <= 256 && \forall integer b; 0 <= b < c ==> shift[b] == m;
        loop assigns c, shift[0 .. 255]; loop variant 256 - c; */
    for (size_t c = 0; c < 256; c++)
        shift[c] = m;
    /*@ loop invariant 1 <= j <= \max(m, 1) && shifts(p, m, j - 1, shift);
        loop assigns j, shift[0 .. 255]; loop variant m - j; */
    for (size_t j = 1; j < m; j++)
        shift[p[j - 1]] = m - j;
}

/* The least match from i on. */
static size_t horspool(const u8 *p, size_t m, const size_t *shift, const u8 *t, size_t n, size_t i)
{
    /*@ loop invariant \at(i, Pre) <= i <= n + 1 && no_match(t, n, p, m, \at(i, Pre), i);
        loop assigns i; loop variant n - i; */
    while (STEP(horspool, .i = i), i + m <= n) {
        size_t j = m;
        /*@ loop invariant j <= m && \forall integer k; j <= k < m ==> t[i + k] == p[k];
            loop assigns j; loop variant j; */
        while (j > 0 && EQUAL(t, i + j - 1, p, j - 1))
            j--;
        if (j == 0)
            return i;
        //@ ghost lemma_at(t, i, p, m, j - 1);
        //@ ghost lemma_bad_byte(t, n, p, m, m - 1, i, m - 1);
        i += shift[t[i + m - 1]];
    }
    return NONE;
}

static void build(const u8 *pattern, size_t m, void *table)
{
    fill_shifts(pattern, m, table);
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    size_t at = horspool(pattern->bytes, pattern->m, pattern->table, text, n, cursor->i);
    if (at != NONE)
        cursor->i = at + 1;
    return at;
}

static ptrdiff_t table_entry(const void *shift, size_t index)
{
    return (ptrdiff_t)((const size_t *)shift)[index];
}

const kmpcheck_algorithm WATCHED(kmpcheck_horspool) = {
    .name = "horspool",
    .summary = "Horspool 1980, shifts on the window's last byte; quadratic",
    .table_bytes = 256 * sizeof(size_t),
    .build = build,
    .next = next,
    .table_name = "shift",
    .table_entry = table_entry,
};
