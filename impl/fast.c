/* `fast`: the widest path of fast_loop.h that suits the CPU and the text. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for memrchr */
#endif
#include "fast.h"

#include <string.h>

#define DECLARE(symbol) extern const kmpcheck_algorithm symbol;
FAST_PATHS(DECLARE)

void kmpcheck_plan(const u8 *p, size_t m, bool backward, Plan *plan)
{
    *plan = (Plan){.factors = kmpcheck_factorize(p, m, backward)};
    for (size_t k = 0; k < m; k++)
        plan->occurs[p[k]] = true;
}

void kmpcheck_plans(const u8 *p, size_t m, void *table)
{
    kmpcheck_plan(p, m, false, table);
    kmpcheck_plan(p, m, true, (Plan *)table + 1);
}

/* A path would go byte by byte if the text had fewer windows than its vectors have bytes. */
static inline bool fills(size_t width, size_t m, size_t n)
{
    return n + 1 >= m + width;
}

static inline const kmpcheck_algorithm *best(size_t m, size_t n)
{
#ifdef FAST_X86
    if (fills(64, m, n) && has_avx512())
        return &kmpcheck_fast_avx512;
    if (fills(32, m, n) && has_avx2())
        return &kmpcheck_fast_avx2;
    if (fills(16, m, n) && has_sse2())
        return &kmpcheck_fast_sse2;
#elif defined(FAST_NEON)
    if (fills(16, m, n))
        return &kmpcheck_fast_neon;
#else
    (void)fills, (void)m, (void)n;
#endif
    return &kmpcheck_fast_portable;
}

static size_t offset_in(const u8 *text, const u8 *match)
{
    return match ? (size_t)(match - text) : NONE;
}

/* For one match of one byte, libc is the quickest to start. */
static size_t first(const kmpcheck_pattern *pattern, const u8 *text, size_t n)
{
    if (pattern->m == 1 && n > 0)
        return offset_in(text, memchr(text, *pattern->bytes, n));
    return best(pattern->m, n)->first(pattern, text, n);
}

static size_t last(const kmpcheck_pattern *pattern, const u8 *text, size_t n)
{
#ifdef FAST_X86
    /* AVX2 starts about as quickly as memrchr, unlike AVX-512, and then overtakes it. */
    if (pattern->m == 1 && fills(32, 1, n) && has_avx2())
        return kmpcheck_fast_avx2.last(pattern, text, n);
#endif
    if (pattern->m == 1 && n > 0)
        return offset_in(text, memrchr(text, *pattern->bytes, n));
    return best(pattern->m, n)->last(pattern, text, n);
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

static void *pointer_to(const u8 *text, size_t at)
{
    if (at == 0)
        return (void *)text; /* It may be NULL, to which not even 0 may be added. */
    return at == NONE ? NULL : (u8 *)text + at;
}

void *kmpcheck_memmem(const void *text, size_t n, const void *pattern, size_t m)
{
    return pointer_to(text, first(&(kmpcheck_pattern){.bytes = pattern, .m = m}, text, n));
}

void *kmpcheck_memrmem(const void *text, size_t n, const void *pattern, size_t m)
{
    return pointer_to(text, last(&(kmpcheck_pattern){.bytes = pattern, .m = m}, text, n));
}

const kmpcheck_algorithm kmpcheck_fast = {
    .name = "fast",
    .summary = "Vector filter, then two-way; linear; this CPU's best path",
    FAST_HOOKS,
};
