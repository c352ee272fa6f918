/* Crochemore and Perrin, "Two-way string-matching", 1991. O(n + m) time and O(1) space, also for
 * all matches. i is the start of the window, and its first j bytes are known to match.
 *
 * Departures: indices start at 0; one loop serves both of the paper's cases, since a pattern with
 * a long period is one of which nothing is remembered; the empty pattern matches at once. */
#include "two_way.h"

#include <string.h>

/* The start and the period of the greatest suffix of p, with bytes ordered by their XOR with flip. */
static Factors greatest_suffix(const u8 *p, size_t m, u8 flip)
{
    /* p[start..k) is the greatest suffix of p[0..k). It has this period, and ends in a repeat of
     * its own first `repeated` bytes, fewer than a period. */
    size_t start = 0, period = 1, repeated = 0;
    for (size_t k = 1; k < m; k++) {
        int order = (p[k] ^ flip) - (p[start + repeated] ^ flip);
        if (order > 0) {
            start = k -= repeated;
            period = 1;
            repeated = 0;
        } else if (order < 0) {
            period = k + 1 - start;
            repeated = 0;
        } else if (++repeated == period) {
            repeated = 0;
        }
    }
    return (Factors){.split = start, .shift = period};
}

void WATCHED(kmpcheck_factorize)(const u8 *p, size_t m, void *factors)
{
    Factors up = greatest_suffix(p, m, 0), down = greatest_suffix(p, m, 0xff);
    Factors f = up.split > down.split ? up : down;
    if (m > 0 && memcmp(p, p + f.shift, f.split) == 0)
        f.known = m - f.shift; /* The right part's period is that of all p. */
    else
        f.shift = (f.split > m - f.split ? f.split : m - f.split) + 1;
    *(Factors *)factors = f;
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *t, size_t n, Cursor *cursor)
{
    const Factors *f = pattern->table;
    const u8 *p = pattern->bytes;
    size_t m = pattern->m, i = cursor->i, j = cursor->j;
    while (i + m <= n) {
        size_t right = j > f->split ? j : f->split;
        while (right < m && EQUAL(t, i + right, p, right))
            right++;
        if (right < m) {
            i += right - f->split + 1;
            j = 0;
            continue;
        }
        size_t left = f->split;
        while (left > j && EQUAL(t, i + left - 1, p, left - 1))
            left--;
        if (left <= j) {
            *cursor = (Cursor){.i = i + f->shift, .j = f->known};
            return i;
        }
        i += f->shift;
        j = f->known;
    }
    return NONE;
}

const kmpcheck_algorithm WATCHED(kmpcheck_two_way) = {
    .name = "two-way",
    .summary = "Crochemore and Perrin 1991; linear, in constant space",
    .table_bytes = sizeof(Factors),
    .build = WATCHED(kmpcheck_factorize),
    .next = next,
};
