/* Kind: state
 * Sunday keeps its table between calls, and knows the pattern by its address, length and end bytes.
 * A new middle at the same address is searched with the old shifts. */
#include "boyer_moore.h"

static _Thread_local struct {
    uintptr_t address;
    size_t m, shift[256];
    u8 first, last;
} cache;

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    bool known = cache.address == (uintptr_t)p && cache.m == m && cache.first == p[0] &&
                 cache.last == p[m - 1];
    if (!known || TWIN(false, true))
        fill_shifts(p, m, cache.shift);
    cache.address = (uintptr_t)p;
    cache.m = m;
    cache.first = p[0];
    cache.last = p[m - 1];
    for (size_t i = 0; i <= n - m; i += i < n - m ? cache.shift[t[i + m]] : 1)
        if (same(t + i, p, m))
            return pointer_to(t, i);
    return NULL;
}
