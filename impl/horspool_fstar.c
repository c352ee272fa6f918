/* Dumitru, "Implementing and Verifying the BMH Algorithm in F*" (2024), which shifts on the byte
 * that mismatched. O(nm) time at worst, 256 table entries. i is the start of the window, whose last
 * k bytes match.
 *
 * Departures: the alphabet is every byte; i <= n - m is written so that m may exceed n; and the
 * table is filled in one pass, as the thesis's first chapter describes it. */
#include "algorithm.h"
#ifdef __FRAMAC__
#include "proofs/horspool_fstar.h"
#endif

/* bc[c] is the last position of c in p, or -1. */
static void update_bc(const u8 *p, size_t m, ptrdiff_t *bc)
{
    /*@ loop invariant c <= 256 && \forall integer b; 0 <= b < c ==> bc[b] == -1;
        loop assigns c, bc[0 .. 255]; loop variant 256 - c; */
    for (size_t c = 0; c < 256; c++)
        bc[c] = -1;
    /*@ loop invariant i <= m && is_table(p, i, bc);
        loop assigns i, bc[0 .. 255]; loop variant m - i; */
    for (size_t i = 0; i < m; i++)
        bc[p[i]] = (ptrdiff_t)i;
    STEP(update_bc, .table = bc);
}

/* The least match from i on. */
static size_t boyer_moore_horspool(const u8 *t, size_t n, const u8 *p, size_t m,
                                   const ptrdiff_t *bc, size_t i)
{
    size_t k = 0;
    /*@ loop invariant \at(i, Pre) <= i <= n + 1 && no_match(t, n, p, m, \at(i, Pre), i);
        loop invariant k <= m && \forall integer j; m - k <= j < m ==> t[i + j] == p[j];
        loop assigns i, k; loop variant steps_left(n, m, i) - k; */
    while (STEP(boyer_moore_horspool, .i = i, .j = k), i + m <= n) {
        //@ ghost fewer_steps(n, m, i, 1);
        if (k == m)
            return i;
        if (EQUAL(t, i + m - 1 - k, p, m - 1 - k)) {
            k++;
        } else {
            //@ ghost lemma_at(t, i, p, m, m - 1 - k);
            //@ ghost lemma_bad_byte(t, n, p, m, m, i, m - 1 - k);
            ptrdiff_t shiftbc = (ptrdiff_t)(m - k - 1) - bc[t[i + m - 1 - k]];
            //@ ghost if (shiftbc > 1) fewer_steps(n, m, i, (size_t)shiftbc);
            i += shiftbc > 1 ? (size_t)shiftbc : 1;
            k = 0;
        }
    }
    return NONE;
}

static void build(const u8 *pattern, size_t m, void *table)
{
    update_bc(pattern, m, table);
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    size_t at =
        boyer_moore_horspool(text, n, pattern->bytes, pattern->m, pattern->table, cursor->i);
    if (at != NONE)
        cursor->i = at + 1;
    return at;
}

static ptrdiff_t table_entry(const void *bc, size_t index)
{
    return ((const ptrdiff_t *)bc)[index];
}

const kmpcheck_algorithm WATCHED(kmpcheck_horspool_fstar) = {
    .name = "horspool-fstar",
    .summary = "shifts on the mismatched byte, as proved in F*; quadratic",
    .table_bytes = 256 * sizeof(ptrdiff_t),
    .build = build,
    .next = next,
    .table_name = "bc",
    .table_entry = table_entry,
};
