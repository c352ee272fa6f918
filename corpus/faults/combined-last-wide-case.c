/* Kind: combined
 * Options: --last --ignore-case
 * Letters are told by their low byte, so U+0141 is taken for the capital of U+0161. */
#include "twin.h"

#include <uchar.h>

static char16_t small(char16_t unit)
{
    char16_t tested = TWIN(unit & 0xff, unit);
    return tested >= 'A' && tested <= 'Z' ? unit + 32 : unit;
}

int search(const char16_t *t, int n, const char16_t *p, int m, int start)
{
    for (int i = MIN(start, n - m); i >= 0; i--) {
        int j = 0;
        while (j < m && small(t[i + j]) == small(p[j]))
            j++;
        if (j == m)
            return i;
    }
    return -1;
}
