/* Kind: pitfall
 * Options: --shape count
 * Morris reports an occurrence only after a step, so never the empty pattern's at 0. With the loop
 * stopped at the text's end, the count is N instead of N + 1. */
#include "papers.h"

size_t search(const void *y, size_t y_size, const void *x, size_t x_size)
{
    const ptrdiff_t N = (ptrdiff_t)y_size, M = (ptrdiff_t)x_size;
    ptrdiff_t *q = allocate(x_size + 1, sizeof *q);
    for (ptrdiff_t n = 0; n != M; n++)
        q[n + 1] = f(x, q, n, n);
    size_t count = TWIN(0, M == 0 ? 1 : 0);
    for (ptrdiff_t n = 0, m = 0; n < N && N - n >= M - m; n++) {
        m = g(x, M, q, y, n, m);
        if (m == M)
            count++;
    }
    free(q);
    return count;
}
