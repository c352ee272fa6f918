/* What the paths of `fast` share, and which of them this build has. */
#ifndef KMPCHECK_FAST_H
#define KMPCHECK_FAST_H

#include "two_way.h"

/* What two-way needs to go in one direction. */
typedef struct {
    Factors factors;
    bool occurs[256]; /* The bytes of the pattern. */
} Plan;

void kmpcheck_plan(const u8 *p, size_t m, bool backward, Plan *plan);

/* The table is a Plan for each direction, forward first. */
void kmpcheck_plans(const u8 *p, size_t m, void *table);

#define FAST_HOOKS                                                                                 \
    .table_bytes = 2 * sizeof(Plan), .build = kmpcheck_plans, .first = first, .last = last,        \
    .count = count, .all = all

#if defined(__x86_64__) || defined(__i386__)
#define FAST_X86
#define FAST_VECTOR_PATHS(X) X(kmpcheck_fast_sse2) X(kmpcheck_fast_avx2) X(kmpcheck_fast_avx512)
#elif defined(__AARCH64EL__) && defined(__ARM_NEON)
#define FAST_NEON
#define FAST_VECTOR_PATHS(X) X(kmpcheck_fast_neon)
#else
#define FAST_VECTOR_PATHS(X)
#endif

/* From the slowest to the fastest. */
#define FAST_PATHS(X) X(kmpcheck_fast_portable) FAST_VECTOR_PATHS(X)

#ifdef FAST_X86
static inline bool has_sse2(void)
{
    return __builtin_cpu_supports("sse2");
}

static inline bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2");
}

static inline bool has_avx512(void)
{
#ifdef KMPCHECK_EMULATE_AVX512
    return true;
#else
    return __builtin_cpu_supports("avx512bw");
#endif
}
#endif

#endif
