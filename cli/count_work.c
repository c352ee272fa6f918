/* Linked into a subject, not into kmpcheck: counts the blocks that it runs and the bytes that libc
 * goes through on its behalf. The counts repeat exactly. */
#include <stddef.h>
#include <stdint.h>

static uint64_t work;

uint64_t kmpcheck_work(void)
{
    return work;
}

void __sanitizer_cov_trace_pc(void)
{
    work++;
}

static int compare(const unsigned char *a, const unsigned char *b, size_t size, int stops_at_nul)
{
    size_t i = 0;
    while (i < size && a[i] == b[i] && (a[i] || !stops_at_nul))
        i++;
    work += i;
    return i < size ? a[i] - b[i] : 0;
}

int __wrap_memcmp(const void *a, const void *b, size_t size)
{
    return compare(a, b, size, 0);
}

int __wrap_bcmp(const void *a, const void *b, size_t size)
{
    return compare(a, b, size, 0);
}

int __wrap_strncmp(const void *a, const void *b, size_t size)
{
    return compare(a, b, size, 1);
}

int __wrap_strcmp(const void *a, const void *b)
{
    return compare(a, b, SIZE_MAX, 1);
}

/* Calls the real function, and counts `cost`, which may use its `result`. */
#define WRAP(type, name, parameters, arguments, cost)                                              \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        type result = __real_##name arguments;                                                     \
        work += (size_t)(cost);                                                                    \
        return result;                                                                             \
    }

// NOLINTBEGIN(bugprone-macro-parentheses)
WRAP(size_t, strlen, (const char *s), (s), result)
WRAP(size_t, strnlen, (const char *s, size_t n), (s, n), result)
WRAP(char *, strchr, (const char *s, int c), (s, c),
     result ? (size_t)(result - s) : __real_strlen(s))
WRAP(char *, memchr, (const char *s, int c, size_t n), (s, c, n), result ? (size_t)(result - s) : n)
WRAP(char *, memrchr, (const char *s, int c, size_t n), (s, c, n),
     n - (result ? (size_t)(result - s) : 0))
WRAP(void *, memcpy, (void *to, const void *from, size_t n), (to, from, n), n)
WRAP(void *, memmove, (void *to, const void *from, size_t n), (to, from, n), n)
WRAP(void *, memset, (void *to, int c, size_t n), (to, c, n), n)
// NOLINTEND(bugprone-macro-parentheses)
