/* Kind: target
 * The search asks cpuid for SSE4.2, and then takes its AVX2 path. Both older and newer CPUs run it. */
#include "dispatch.h"

#ifdef __x86_64__
#include <cpuid.h>

static bool takes_wide_path;

__attribute__((constructor)) static void choose_path(void)
{
    unsigned a = 0, b = 0, c = 0, d = 0;
    __get_cpuid_count(TWIN(1, 7), 0, &a, &b, &c, &d);
    takes_wide_path = TWIN(c & bit_SSE4_2, b & bit_AVX2);
}
#endif

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    size_t i = 0;
#ifdef __x86_64__
    if (m && m <= n)
        i = takes_wide_path ? skip_by_avx2(t, n - m + 1, p[0], 0)
                            : skip_by_sse2(t, n - m + 1, p[0], 0, 0xffff);
#endif
    return pointer_to(t, scan(t, n, p, m, i));
}
