/* Linked into a subject, not into kmpcheck: adds the bytes that libc goes through on its behalf to the steps
 * of log_path.c. The counts repeat exactly. */
#include <stddef.h>
#include <stdint.h>

extern uint64_t kmpcheck_steps __attribute__((visibility("hidden")));
__attribute__((visibility("hidden"))) void kmpcheck_compared(const void *caller, const char *a,
                                                             const char *b, size_t size);

/* How far a comparison has to go. */
static size_t alike(const char *a, const char *b, size_t size, int stops_at_nul)
{
    size_t i = 0;
    while (i < size && a[i] == b[i] && (a[i] || !stops_at_nul))
        i++;
    return i;
}

static size_t cost_of_memcmp(const void *caller, const char *a, const char *b, size_t size,
                             int result)
{
    kmpcheck_compared(caller, a, b, size);
    return result ? alike(a, b, size, 0) : size;
}

/* Calls the real function, perhaps the subject's own, and counts `cost`, which may use its `result`. */
#define WRAP(type, name, parameters, arguments, cost)                                              \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        type result = __real_##name arguments;                                                     \
        kmpcheck_steps += (size_t)(cost);                                                          \
        return result;                                                                             \
    }

// NOLINTBEGIN(bugprone-macro-parentheses)
WRAP(int, memcmp, (const char *a, const char *b, size_t n), (a, b, n),
     cost_of_memcmp(__builtin_return_address(0), a, b, n, result))
WRAP(int, bcmp, (const char *a, const char *b, size_t n), (a, b, n),
     cost_of_memcmp(__builtin_return_address(0), a, b, n, result))
WRAP(int, strncmp, (const char *a, const char *b, size_t n), (a, b, n), alike(a, b, n, 1))
WRAP(int, strcmp, (const char *a, const char *b), (a, b), alike(a, b, SIZE_MAX, 1))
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
