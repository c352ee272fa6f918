/* Crochemore and Perrin's two-way search, with a skip over bytes that the pattern lacks.
 * It is right and linear unless a fault defines one of these hooks before including it. */
#include "twin.h"

#ifndef BYTE /* Byte i of s, counted in the direction of the search. */
#define BYTE(s, length, i) (s)[i]
#endif
#ifndef PERIOD_BYTE /* The same, for the test of the period. */
#define PERIOD_BYTE(p, m, i) BYTE(p, m, i)
#endif
#ifndef PERIOD_SPAN /* How many bytes must recur for the right half's period to be the pattern's. */
#define PERIOD_SPAN(split) (split)
#endif
#ifndef MEMORY_AFTER_SKIP
#define MEMORY_AFTER_SKIP(memory) 0
#endif
#ifndef RIGHT_HALF_SHIFT /* The shift when so many bytes of the right half matched, but not all. */
#define RIGHT_HALF_SHIFT(matched, periodic) ((matched) + 1)
#endif

enum { SKIP_FROM = 24 };

typedef struct {
    size_t split, period;
} Factors;

/* The start and period of the greatest suffix, in one of the two orders of the bytes. */
static inline Factors greatest_suffix(const u8 *p, size_t m, bool descending)
{
    Factors best = {0, 1};
    for (size_t rival = 1, k = 0; rival + k < m;) {
        u8 a = BYTE(p, m, rival + k), b = BYTE(p, m, best.split + k);
        if (a == b && ++k < best.period)
            continue;
        if (a == b) {
            rival += best.period;
        } else if ((a < b) != descending) {
            rival += k + 1;
            best.period = rival - best.split;
        } else {
            best = (Factors){rival++, 1};
        }
        k = 0;
    }
    return best;
}

/* The first match that starts at or after i, or NONE. */
static inline size_t two_way(const u8 *t, size_t n, const u8 *p, size_t m, size_t i)
{
    if (m == 0 || m > n)
        return scan(t, n, p, m, i);
    Factors up = greatest_suffix(p, m, false), down = greatest_suffix(p, m, true);
    Factors f = up.split > down.split ? up : down;
    bool periodic = true, present[256] = {false};
    for (size_t j = 0; periodic && j < PERIOD_SPAN(f.split); j++)
        periodic = PERIOD_BYTE(p, m, j) == PERIOD_BYTE(p, m, j + f.period);
    for (size_t j = 0; j < m; j++)
        present[p[j]] = true;
    size_t memory = 0; /* So many bytes at the start of the window are known to match. */
    while (i <= n - m) {
        if (m >= SKIP_FROM && !present[BYTE(t, n, i + m - 1)]) {
            i += m;
            memory = MEMORY_AFTER_SKIP(memory);
            continue;
        }
        size_t j = MAX(f.split, memory);
        while (j < m && BYTE(p, m, j) == BYTE(t, n, i + j))
            j++;
        if (j < m) {
            i += RIGHT_HALF_SHIFT(j - f.split, periodic);
            memory = 0;
            continue;
        }
        j = f.split;
        while (j > memory && BYTE(p, m, j - 1) == BYTE(t, n, i + j - 1))
            j--;
        if (j <= memory)
            return i;
        i += periodic ? f.period : MAX(f.split, m - f.split) + 1;
        memory = periodic ? m - f.period : 0;
    }
    return NONE;
}
