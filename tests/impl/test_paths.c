/* Which path `fast` chooses. No answer shows it, and a wrong choice crashes only on some CPUs, so
 * fast.c is compiled here with a CPU that the test describes and paths that only give their widths. */
#include "tests/unit.h"

enum { SSE2 = 1, AVX2 = 2, AVX512 = 4, EVERY_FEATURE = 7 };
static unsigned features;

static inline bool cpu_has(const char *name)
{
    return features & (strcmp(name, "sse2") == 0       ? SSE2
                       : strcmp(name, "avx2") == 0     ? AVX2
                       : strcmp(name, "avx512bw") == 0 ? AVX512
                                                       : 0);
}

#undef __builtin_cpu_supports
#define __builtin_cpu_supports cpu_has

/* The real library is linked too. */
#define kmpcheck_fast tested_fast
#define kmpcheck_plan tested_plan
#define kmpcheck_plans tested_plans
#define kmpcheck_memmem tested_memmem
#define kmpcheck_memrmem tested_memrmem
#define kmpcheck_fast_portable stub_portable
#define kmpcheck_fast_sse2 stub_sse2
#define kmpcheck_fast_avx2 stub_avx2
#define kmpcheck_fast_avx512 stub_avx512
#define kmpcheck_fast_neon stub_neon
#undef NONE
#include "impl/fast.c" // NOLINT(bugprone-suspicious-include)

#define STUB(name, width)                                                                          \
    static size_t name##_answer(const kmpcheck_pattern *pattern, const u8 *text, size_t n)         \
    {                                                                                              \
        (void)pattern, (void)text, (void)n;                                                        \
        return width;                                                                              \
    }                                                                                              \
    static void name##_all(const kmpcheck_pattern *pattern, const u8 *text, size_t n,              \
                           kmpcheck_found *found, void *context)                                   \
    {                                                                                              \
        found(context, name##_answer(pattern, text, n));                                           \
    }                                                                                              \
    const kmpcheck_algorithm name = {                                                              \
        .first = name##_answer, .last = name##_answer, .count = name##_answer, .all = name##_all};

STUB(stub_portable, 8)
STUB(stub_sse2, 16)
STUB(stub_avx2, 32)
STUB(stub_avx512, 64)
STUB(stub_neon, 16)

static size_t widest_that_fits(size_t windows)
{
#ifdef FAST_X86
    return features & AVX512 && windows >= 64 ? 64
           : features & AVX2 && windows >= 32 ? 32
           : features & SSE2 && windows >= 16 ? 16
                                              : 8;
#elif defined(FAST_NEON)
    return windows >= 16 ? 16 : 8;
#else
    (void)windows;
    return 8;
#endif
}

static void record(void *answer, uint64_t offset)
{
    *(uint64_t *)answer = offset;
}

TEST(the_widest_path_that_the_cpu_has_and_the_windows_fill_is_chosen)
{
    static const u8 text[200];
    for (features = 0; features <= EVERY_FEATURE; features++)
        for (size_t m = 1; m <= 100; m++)
            for (size_t n = 0; n <= sizeof text; n++) {
                kmpcheck_pattern pattern = {.bytes = text, .m = m};
                size_t width = widest_that_fits(m <= n ? n - m + 1 : 0);
                uint64_t listed = 0;
                tested_fast.all(&pattern, text, n, record, &listed);
                assert_int_equal(listed, width);
                assert_int_equal(tested_fast.count(&pattern, text, n), width);
                /* libc finds one byte, at either end of these zeros. */
                bool by_libc = m == 1 && n > 0;
                size_t first = by_libc ? 0 : width, last = by_libc ? n - 1 : width;
#ifdef FAST_X86
                if (m == 1 && n >= 32 && features & AVX2)
                    last = 32;
#endif
                assert_int_equal(tested_fast.first(&pattern, text, n), first);
                assert_int_equal(tested_fast.last(&pattern, text, n), last);
                if (first <= n && last <= n) {
                    assert_ptr_equal(tested_memmem(text, n, text, m), text + first);
                    assert_ptr_equal(tested_memrmem(text, n, text, m), text + last);
                }
            }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_widest_path_that_the_cpu_has_and_the_windows_fill_is_chosen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
