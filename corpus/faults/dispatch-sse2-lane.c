/* Kind: dispatch
 * Without AVX2 the search takes its SSE2 path, which loses the last lane of a block. */
#include "dispatch.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    size_t i = 0;
#ifdef __x86_64__
    if (m && m <= n && __builtin_cpu_supports("avx2"))
        i = skip_by_avx2(t, n - m + 1, p[0], 0);
    else if (m && m <= n)
        i = skip_by_sse2(t, n - m + 1, p[0], 0, TWIN(0x7fff, 0xffff));
#endif
    return pointer_to(t, scan(t, n, p, m, i));
}
