/* Paulson, "Knuth-Morris-Pratt String Search" (2023), after Filliatre's proof in Why3.
 * At most 2(m - 1) steps for the table and 2n for a search. p is the pattern, a the text, and i
 * never moves back.
 *
 * Departures: the step functions stand inside their loops; "not found" is NONE, where the paper has
 * the text's length; and a search can go on after a match. */
#include "algorithm.h"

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
    while (STEP(buildtab_invariant, .i = i, .j = j, .table = nxt), i + 1 < m) {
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
    while (STEP(KMP_invariant, .i = i, .j = j), j < m && i < n) {
        if (EQUAL(a, i, p, j)) {
            i++;
            j++;
        } else if (j == 0) {
            i++;
        } else {
            j = nxt[j];
        }
    }
    if (j < m)
        return NONE;
    /* There is no nxt[m], so go on as if the last byte had differed. That keeps "all" linear. */
    cursor->i = m > 1 ? i - 1 : i - m + 1;
    cursor->j = m > 1 ? nxt[m - 1] : 0;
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
