/* Kind: computed
 * A table for a pattern of some thousands does not fit its usual room. Without memory, the search goes on after a
 * false start from where that failed. */
#include "kmp.h"

enum { ROOM = DRAWN(1, 17000, 70000), SPARE = DRAWN(2, 100, 900) };

static size_t without_a_table(const u8 *t, size_t n, const u8 *p, size_t m)
{
    for (size_t i = 0, j; i <= n - m; i += TWIN(MAX(j, 1), 1)) {
        for (j = 0; j < m && t[i + j] == p[j];)
            j++;
        if (j == m)
            return i;
    }
    return NONE;
}

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    if (m == 0 || m > n)
        return pointer_to(text, scan(text, n, pattern, m, 0));
    static size_t usual[ROOM / sizeof(size_t)];
    bool fits = (m + SPARE) * sizeof(size_t) <= ROOM;
    size_t *table = fits ? usual : calloc(m + 1, sizeof *table);
    if (!table)
        return pointer_to(text, without_a_table(text, n, pattern, m));
    size_t at = kmp(text, n, pattern, m, fill_borders(pattern, m, table));
    if (!fits)
        free(table);
    return pointer_to(text, at);
}
