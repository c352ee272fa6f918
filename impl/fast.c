/* `fast`: the widest path of fast_loop.h that suits the CPU and the text. */
#include "fast.h"

#define DECLARE(symbol) extern const kmpcheck_algorithm symbol;
FAST_PATHS(DECLARE)

/* A path goes byte by byte if the pattern has fewer places to start than a vector has bytes. */
static const kmpcheck_algorithm *best(size_t m, size_t n)
{
    (void)m, (void)n;
#ifdef FAST_X86
    if (n >= m + 63 && has_avx512())
        return &kmpcheck_fast_avx512;
    if (n >= m + 31 && has_avx2())
        return &kmpcheck_fast_avx2;
    if (n >= m + 15 && has_sse2())
        return &kmpcheck_fast_sse2;
#elif defined(FAST_NEON)
    if (n >= m + 15)
        return &kmpcheck_fast_neon;
#endif
    return &kmpcheck_fast_portable;
}

static size_t next(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor)
{
    return best(pattern->m, n)->next(pattern, text, n, cursor);
}

static size_t first(const kmpcheck_pattern *pattern, const u8 *text, size_t n)
{
    return best(pattern->m, n)->first(pattern, text, n);
}

static size_t count(const kmpcheck_pattern *pattern, const u8 *text, size_t n)
{
    return best(pattern->m, n)->count(pattern, text, n);
}

static void all(const kmpcheck_pattern *pattern, const u8 *text, size_t n, kmpcheck_found *found,
                void *context)
{
    best(pattern->m, n)->all(pattern, text, n, found, context);
}

void *kmpcheck_memmem(const void *text, size_t n, const void *pattern, size_t m)
{
    if (m == 0)
        return (void *)text; /* It may be NULL, to which not even 0 may be added. */
    size_t at = first(&(kmpcheck_pattern){.bytes = pattern, .m = m}, text, n);
    return at == NONE ? NULL : (u8 *)text + at;
}

const kmpcheck_algorithm kmpcheck_fast = {
    .name = "fast",
    .summary = "Vector filter, then two-way; linear; this CPU's best path",
    .table_bytes = sizeof(Factors),
    .build = kmpcheck_factorize,
    .next = next,
    .first = first,
    .count = count,
    .all = all,
};
