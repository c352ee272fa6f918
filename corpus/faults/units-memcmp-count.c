/* Kind: units
 * The comparison of bytes is given a count of units, so it sees only the first quarter of a window. */
#include "twin.h"

#include <wchar.h>

const wchar_t *search(const wchar_t *t, size_t n, const wchar_t *p, size_t m)
{
    for (size_t i = 0; m <= n && i <= n - m; i++)
        if (m == 0 || (t[i] == p[0] && t[i + m - 1] == p[m - 1] &&
                       same((const u8 *)(t + i), (const u8 *)p, m * TWIN(1, sizeof *p))))
            return t + i;
    return NULL;
}
