/* The parts of Knuth-Morris-Pratt, right in both twins. The pattern is not empty. */
#include "twin.h"

/* The length of the matched prefix after byte c, when it was j before. */
static inline size_t advance(const u8 *p, size_t m, const size_t *border, size_t j, u8 c)
{
    while (j > 0 && (j == m || p[j] != c))
        j = border[j];
    return p[j] == c ? j + 1 : 0;
}

/* border[j] becomes the length of the longest proper border of p[0..j), for j up to m. */
static inline size_t *fill_borders(const u8 *p, size_t m, size_t *border)
{
    border[0] = border[1] = 0;
    for (size_t j = 1; j < m; j++)
        border[j + 1] = advance(p, m, border, border[j], p[j]);
    return border;
}

static inline size_t *new_borders(const u8 *p, size_t m)
{
    return fill_borders(p, m, allocate(m + 1, sizeof(size_t)));
}

static inline size_t kmp(const u8 *t, size_t n, const u8 *p, size_t m, const size_t *border)
{
    for (size_t i = 0, j = 0; i < n; i++)
        if ((j = advance(p, m, border, j, t[i])) == m)
            return i + 1 - m;
    return NONE;
}
