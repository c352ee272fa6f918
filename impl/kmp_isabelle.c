/* kmp3 and compute_butlast_fs from the Archive of Formal Proofs entry Knuth_Morris_Pratt.
 * O(n + m) time, m table entries. s is the pattern, t the text and i the start of the window.
 *
 * Departures: the inner loop tests pos first, as the entry's Sepref step does; the subtraction that
 * stops at 0 there is spelled out; and a search can go on after a match. */
#include "algorithm.h"
#ifdef __FRAMAC__
#include "proofs/kmp_isabelle.h"
#endif

/* fs[j] is f(j): the length of the longest proper border of s[0..j) plus one, and f(0) = 0. */
static void compute_butlast_fs(const u8 *s, size_t m, size_t *fs)
{
    if (m == 0)
        return;
    fs[0] = 0;
    size_t i = 0;
    size_t j = 1;
    /*@ loop invariant 0 < j <= m && i == fs[j - 1] && is_table(s, j, fs);
        loop assigns i, j, fs[1 .. m-1]; loop variant m - j; */
    while (STEP(I_out_cb, .i = i, .j = j, .table = fs), j < m) {
        ASSERT(j < m);
        //@ ghost lemma_shorter(s, j - 1, s);
        /*@ loop invariant I_in_cb(s, j, i);
            loop assigns i; loop variant i; */
        while (STEP(I_in_cb, .i = i, .j = j), i > 0 && !EQUAL(s, i - 1, s, j - 1)) {
            ASSERT(i - 1 < m);
            //@ ghost lemma_extend(s, j - 1, s, i - 1);
            //@ ghost if (i > 1) lemma_border(s, j - 1, s, i - 1, fs[i - 1] - 1);
            i = fs[i - 1];
        }
        //@ ghost if (i > 0) lemma_extend(s, j - 1, s, i - 1);
        i++;
        ASSERT(j < m);
        //@ assert is_next(s, j, i - 1);
        fs[j] = i;
        j++;
    }
}

/* The cursor is a state (i, j) of the outer loop. */
static size_t kmp2(const u8 *s, size_t m, const size_t *fs, const u8 *t, size_t n, Cursor *cursor)
{
    ASSERT(m != 0);
    size_t i = cursor->i;
    size_t j = cursor->j;
    size_t pos = NONE;
    /*@ loop invariant cursor->i <= i && i + j <= n && I_in_na(t, s, m, i, j, pos);
        loop invariant no_match(t, n, s, m, cursor->i, i);
        loop assigns i, j, pos; loop variant n - i + (pos == NONE ? 1 : 0); */
    while (STEP(I_outer, .i = i, .j = j, .pos = pos), i + m <= n && pos == NONE) {
        ASSERT(i + m <= n);
        ASSERT(pos == NONE);
        /*@ loop invariant I_in_na(t, s, m, i, j, pos);
            loop assigns j, pos; loop variant m - j; */
        while (STEP(I_in_na, .i = i, .j = j, .pos = pos), pos == NONE && EQUAL(t, i + j, s, j)) {
            //@ ghost lemma_extend(t, i + j, s, j);
            j++;
            if (j == m)
                pos = i;
        }
        if (pos == NONE) {
            ASSERT(j < m);
            //@ ghost lemma_at(t, i, s, m, j);
            //@ ghost if (j > 0) lemma_shift(t, n, s, m, i + j, j, fs[j] - 1);
            i += j - fs[j] + 1;
            j = fs[j] > 0 ? fs[j] - 1 : 0;
            STEP(shift_safe, .i = i, .j = j);
        }
    }
    if (pos != NONE) {
        /* There is no f(m), so shift as if the last byte had differed. That keeps "all" linear. */
        //@ ghost if (m > 1) lemma_shift(t, n, s, m, pos + m - 1, m - 1, fs[m - 1] - 1);
        cursor->i = pos + m - fs[m - 1];
        cursor->j = m > 1 ? fs[m - 1] - 1 : 0;
    }
    return pos;
}

static size_t kmp3(const u8 *s, size_t m, const size_t *fs, const u8 *t, size_t n, Cursor *cursor)
{
    if (m == 0)
        return cursor->i <= n ? cursor->i++ : NONE;
    return kmp2(s, m, fs, t, n, cursor);
}

static void build(const u8 *pattern, size_t m, void *table)
{
    compute_butlast_fs(pattern, m, table);
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    return kmp3(pattern->bytes, pattern->m, pattern->table, text, n, cursor);
}

static ptrdiff_t table_entry(const void *fs, size_t index)
{
    return (ptrdiff_t)((const size_t *)fs)[index];
}

const kmpcheck_algorithm WATCHED(kmpcheck_kmp_isabelle) = {
    .name = "kmp-isabelle",
    .summary = "KMP as in the Archive of Formal Proofs; linear",
    .table_bytes_per_byte = sizeof(size_t),
    .build = build,
    .next = next,
    .table_name = "f",
    .table_entry = table_entry,
};
