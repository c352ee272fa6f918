/* Kind: pitfall
 * Options: --shape count
 * Morris's loop guard lacks n < N, so it reads y[N] when the text ends with the pattern. */
#include "papers.h"

size_t search(const void *y, size_t y_size, const void *x, size_t x_size)
{
    const ptrdiff_t N = (ptrdiff_t)y_size, M = (ptrdiff_t)x_size;
    ptrdiff_t *q = allocate(x_size + 1, sizeof *q);
    for (ptrdiff_t n = 0; n != M; n++)
        q[n + 1] = f(x, q, n, n);
    size_t count = 0;
    for (ptrdiff_t n = 0, m = 0; N - n >= M - m && TWIN(true, (n < N || M == 0)); n++) {
        m = g(x, M, q, y, n, m);
        if (m == M)
            count++;
    }
    free(q);
    return count;
}
