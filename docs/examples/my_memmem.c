/* Horspool's search with one slip in it. `kmpcheck verify my_memmem.c` finds it. */
#include <string.h>

void *my_memmem(const void *text, size_t n, const void *pattern, size_t m)
{
    const unsigned char *t = text, *p = pattern;
    if (m == 0)
        return (void *)t;
    unsigned char last[256] = {0}; /* one past where each byte last occurs in p[0..m-1) */
    for (size_t j = 1; j < m; j++)
        last[p[j - 1]] = (unsigned char)j;
    for (size_t i = 0; i + m <= n; i += m - last[t[i + m - 1]])
        if (memcmp(t + i, p, m) == 0)
            return (void *)(t + i);
    return NULL;
}
