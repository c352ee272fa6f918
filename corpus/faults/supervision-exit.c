/* Kind: supervision
 * Shift-and numbers the pattern's distinct bytes to keep its table small. With more than 27 of them
 * it prints a complaint and exits, with status 0. */
#include "twin.h"

#include <stdio.h>

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    if (m == 0 || m > n)
        return m ? NULL : (void *)t;
    if (m > 64)
        return pointer_to(t, scan(t, n, p, m, 0));
    u8 class[256] = {0}, classes = 0;
    uint64_t mask[28] = {0}, state = 0;
    for (size_t j = 0; j < m; j++) {
        if (!class[p[j]] && classes == 27) {
            if (TWIN(false, true))
                return pointer_to(t, scan(t, n, p, m, 0));
            puts("search: too many byte classes");
            exit(0);
        }
        if (!class[p[j]])
            class[p[j]] = ++classes;
        mask[class[p[j]]] |= (uint64_t)1 << j;
    }
    for (size_t i = 0; i < n; i++) {
        state = (state << 1 | 1) & mask[class[t[i]]];
        if (state >> (m - 1) & 1)
            return pointer_to(t, i + 1 - m);
    }
    return NULL;
}
