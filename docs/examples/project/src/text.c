/* A project's string functions. Two are searches, and the first of those misses a match at the very end. */
#include <stddef.h>

static int same_bytes(const char *a, const char *b, size_t size)
{
    size_t i = 0;
    while (i < size && a[i] == b[i])
        i++;
    return i == size;
}

long text_find(const char *text, size_t n, const char *pattern, size_t m)
{
    if (m == 0)
        return 0;
    for (size_t at = 0; at + m < n; at++)
        if (same_bytes(text + at, pattern, m))
            return (long)at;
    return -1;
}

long text_rfind(const char *text, size_t n, const char *pattern, size_t m)
{
    for (size_t end = n + 1; end > m; end--)
        if (same_bytes(text + end - 1 - m, pattern, m))
            return (long)(end - 1 - m);
    return -1;
}
