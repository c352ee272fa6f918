/* Crochemore and Perrin, "Two-way string-matching", 1991. O(n + m) time and O(1) space, also for
 * all matches. i is the start of the window, and its first j bytes are known to match.
 *
 * Departures: indices start at 0; one loop serves both of the paper's cases, since a pattern with
 * a long period is one of which nothing is remembered; the empty pattern matches at once. Going
 * backward, the same code counts every index from the end of the pattern or the text. */
#include "two_way.h"
#ifdef __FRAMAC__
#include "proofs/two_way.h"
#endif

/* Where the k-th of `size` bytes lies. */
static inline size_t place(size_t k, size_t size, bool backward)
{
    return backward ? size - 1 - k : k;
}

/* The start and the period of the greatest suffix of p, with bytes in rising or falling order. */
static Factors greatest_suffix(const u8 *p, size_t m, bool backward, bool falling)
{
    /* No suffix before `start` is the greatest, and p[start..k) is its own greatest suffix. It has
     * this period, and ends in a repeat of its first `repeated` bytes, fewer than a period. */
    size_t start = 0, period = 1, repeated = 0;
    /*@ loop invariant k <= \max(m, 1);
        loop invariant scanned(p, m, backward, falling, start, period, repeated, k);
        loop assigns k, start, period, repeated; loop variant 2 * m - start - k; */
    for (size_t k = 1; k < m; k++) {
        //@ ghost size_t s0 = start, q0 = period, r0 = repeated, k0 = k;
        u8 byte = p[place(k, m, backward)], rival = p[place(start + repeated, m, backward)];
        if (byte == rival) {
            if (++repeated == period)
                repeated = 0;
        } else if ((byte < rival) == falling) {
            start = k -= repeated;
            period = 1;
            repeated = 0;
        } else {
            period = k + 1 - start;
            repeated = 0;
        }
        //@ ghost lemma_scan(p, m, backward, falling, s0, q0, r0, k0, start, period, repeated, k);
    }
    return (Factors){.split = start, .shift = period};
}

Factors WATCHED(kmpcheck_factorize)(const u8 *p, size_t m, bool backward)
{
    Factors up = greatest_suffix(p, m, backward, false);
    Factors down = greatest_suffix(p, m, backward, true);
    Factors f = up.split > down.split ? up : down;
    /*@ ghost if (up.split > down.split) lemma_critical(p, m, backward, 0, up.split, down.split);
              else lemma_critical(p, m, backward, 1, down.split, up.split); */
    //@ ghost lemma_least(p, m, backward, f.split, f.shift);
    size_t k = 0;
    /*@ loop invariant k <= f.split && has_period(p, m, backward, 0, k + f.shift, f.shift);
        loop assigns k; loop variant f.split - k; */
    while (k < f.split && p[place(k, m, backward)] == p[place(k + f.shift, m, backward)])
        k++;
    //@ assert k < f.split ==> !repeats(p, m, backward, k, f.shift);
    if (m > 0 && k == f.split)
        f.known = m - f.shift; /* The right part's period is that of all p. */
    else
        f.shift = (f.split > m - f.split ? f.split : m - f.split) + 1;
    return f;
}

static inline __attribute__((always_inline)) size_t
two_way(const u8 *p, size_t m, Factors f, const u8 *t, size_t n, bool backward, size_t i, size_t j)
{
    /*@ loop invariant \at(i, Pre) <= i <= n + 1;
        loop invariant passed: no_hit(t, n, p, m, backward, \at(i, Pre), i);
        loop invariant remembered: j <= m && fits(t, n, p, m, backward, i, 0, j);
        loop assigns i, j; loop variant n - i; */
    while (i + m <= n) {
        //@ ghost lemma_hit(t, n, p, m, backward, i);
        size_t right = j > f.split ? j : f.split;
        /*@ loop invariant f.split <= right <= m && fits(t, n, p, m, backward, i, f.split, right);
            loop assigns right; loop variant m - right; */
        while (right < m && EQUAL(t, place(i + right, n, backward), p, place(right, m, backward)))
            right++;
        //@ ghost lemma_skip(t, n, p, m, backward, f.split, f.shift, f.known, i, right);
        if (right < m) {
            i += right - f.split + 1;
            j = 0;
            continue;
        }
        size_t left = f.split;
        /*@ loop invariant left <= f.split && fits(t, n, p, m, backward, i, left, m);
            loop assigns left; loop variant left; */
        while (left > j &&
               EQUAL(t, place(i + left - 1, n, backward), p, place(left - 1, m, backward)))
            left--;
        if (left <= j)
            return i;
        //@ assert nth(t, n, backward, i, left - 1) != nth(p, m, backward, 0, left - 1);
        i += f.shift;
        j = f.known;
    }
    return NONE;
}

/* The table is the factorization for each direction, forward first. */
static void build(const u8 *pattern, size_t m, void *table)
{
    Factors *factors = table;
    factors[0] = WATCHED(kmpcheck_factorize)(pattern, m, false);
    factors[1] = WATCHED(kmpcheck_factorize)(pattern, m, true);
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    const Factors *f = pattern->table;
    size_t at = two_way(pattern->bytes, pattern->m, f[0], text, n, false, cursor->i, cursor->j);
    if (at != NONE) {
        cursor->i = at + f->shift;
        cursor->j = f->known;
    }
    return at;
}

static size_t last(const kmpcheck_pattern *pattern, const u8 *text, size_t n)
{
    const Factors *f = pattern->table;
    size_t from_end = two_way(pattern->bytes, pattern->m, f[1], text, n, true, 0, 0);
    return from_end == NONE ? NONE : n - pattern->m - from_end;
}

const kmpcheck_algorithm WATCHED(kmpcheck_two_way) = {
    .name = "two-way",
    .summary = "Crochemore and Perrin 1991; linear, in constant space",
    .table_bytes = 2 * sizeof(Factors),
    .build = build,
    .next = next,
    .last = last,
};
