/* The parts of the papers that hold no pitfall: Isabelle's table, and Morris's f and g. */
#include "../twin.h"

static inline size_t *compute_butlast_fs(const u8 *s, size_t m)
{
    size_t *fs = allocate(m, sizeof *fs);
    for (size_t i = 0, j = 1; j < m; j++) {
        while (i > 0 && s[i - 1] != s[j - 1])
            i = fs[i - 1];
        fs[j] = ++i;
    }
    return fs;
}

static inline ptrdiff_t f(const u8 *x, const ptrdiff_t *q, ptrdiff_t n, ptrdiff_t i)
{
    for (; i > 0; i = q[i])
        if (x[q[i]] == x[n])
            return q[i] + 1;
    return 0;
}

static inline ptrdiff_t g(const u8 *x, ptrdiff_t M, const ptrdiff_t *q, const u8 *y, ptrdiff_t n,
                          ptrdiff_t i)
{
    for (; !(i < M && x[i] == y[n]); i = q[i])
        if (i == 0)
            return 0;
    return i + 1;
}
