/* Paulson, "Knuth-Morris-Pratt String Search" (2023), after Filliatre's proof in Why3.
 * At most 2(m - 1) steps for the table and 2n for a search. p is the pattern, a the text, and i
 * never moves back.
 *
 * Departures: the step functions stand inside their loops; "not found" is NONE, where the paper has
 * the text's length; and a search can go on after a match. */
#include "algorithm.h"
#ifdef __FRAMAC__
#include "proofs/kmp_paulson.h"
#endif

/* nxt[j] is the length of the longest proper border of p[0..j), and nxt[0] = 0. */
static void buildtab(const u8 *p, size_t m, size_t *nxt)
{
    if (m > 0)
        nxt[0] = 0;
    if (m < 2)
        return;
    nxt[1] = 0;
    size_t i = 1;
    size_t j = 0;
    /*@ loop invariant j < i < m && candidate(p, 1, i, p, j);
        loop invariant \forall integer k; 0 < k <= i ==> is_next(p, k, nxt[k]);
        loop assigns i, j, nxt[2 .. m-1]; loop variant 2 * (m - i) + j; */
    while (STEP(buildtab_invariant, .i = i, .j = j, .table = nxt), i + 1 < m) {
        //@ ghost buildtab_step(p, i, j, nxt[j]);
        if (EQUAL(p, i, p, j)) {
            i++;
            j++;
            nxt[i] = j;
        } else if (j == 0) {
            i++;
            nxt[i] = 0;
        } else {
            j = nxt[j];
        }
    }
}

/* The cursor is a state (i, j) of the loop. */
static size_t search(const u8 *p, size_t m, const size_t *nxt, const u8 *a, size_t n,
                     Cursor *cursor)
{
    size_t i = cursor->i;
    size_t j = cursor->j;
    if (i > n) /* past the empty pattern's last match */
        return NONE;
    /*@ loop invariant j <= m && cursor->i - cursor->j <= i - j && j <= i <= n;
        loop invariant prefix(a, i - j, i, p) && no_match(a, n, p, m, cursor->i - cursor->j, i - j);
        loop assigns i, j; loop variant 2 * (n - i) + j; */
    while (STEP(KMP_invariant, .i = i, .j = j), j < m && i < n) {
        //@ ghost lemma_extend(a, i, p, j); lemma_at(a, i - j, p, m, j);
        if (EQUAL(a, i, p, j)) {
            i++;
            j++;
        } else if (j == 0) {
            i++;
        } else {
            //@ ghost lemma_shift(a, n, p, m, i, j, nxt[j]);
            j = nxt[j];
        }
    }
    if (j < m)
        return NONE;
    /* There is no nxt[m], so go on as if the last byte had differed. That keeps "all" linear. */
    //@ ghost if (m > 1) lemma_shift(a, n, p, m, i - 1, m - 1, nxt[m - 1]);
    cursor->j = m > 1 ? nxt[m - 1] : 0;
    cursor->i = m > 1 ? i - 1 : i - m + 1;
    return i - m;
}

static void build(const u8 *pattern, size_t m, void *table)
{
    buildtab(pattern, m, table);
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    return search(pattern->bytes, pattern->m, pattern->table, text, n, cursor);
}

static ptrdiff_t table_entry(const void *nxt, size_t index)
{
    return (ptrdiff_t)((const size_t *)nxt)[index];
}

const kmpcheck_algorithm WATCHED(kmpcheck_kmp_paulson) = {
    .name = "kmp-paulson",
    .summary = "KMP after Paulson and Filliatre; linear",
    .table_bytes_per_byte = sizeof(size_t),
    .build = build,
    .next = next,
    .table_name = "next",
    .table_entry = table_entry,
};
