/* Kind: threads
 * Options: --threads --ignore-case
 * The first call fills the table that folds case, and nothing makes another wait for that. */
#include "twin.h"

#include <pthread.h>

static u8 small[256];

static void fill_table(void)
{
    for (int i = 0; i < 256; i++)
        small[i] = (u8)(i >= 'A' && i <= 'Z' ? i + 32 : i);
}

ptrdiff_t search(const u8 *t, size_t n, const u8 *p, size_t m)
{
    TWIN(if (!small['a']) fill_table(), static pthread_once_t once = PTHREAD_ONCE_INIT;
         pthread_once(&once, fill_table));
    for (size_t i = 0; m <= n && i <= n - m; i++) {
        size_t j = 0;
        while (j < m && small[t[i + j]] == small[p[j]])
            j++;
        if (j == m)
            return (ptrdiff_t)i;
    }
    return -1;
}
