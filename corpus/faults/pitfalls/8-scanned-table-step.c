/* Kind: pitfall
 * Options: --shape index
 * A scanned copy of Paulson's buildtab_step has Suc j for j in its j = 0 branch. The table then
 * claims borders that do not exist, and gives false matches. */
#include "../twin.h"

static size_t *table(const u8 *p, size_t m)
{
    size_t *nxt = allocate(m, sizeof *nxt);
    for (size_t i = 1, j = 0; i + 1 < m;) {
        if (p[i] == p[j]) {
            nxt[++i] = ++j;
        } else if (j == 0) {
            nxt[++i] = 0;
            j += TWIN(1, 0);
        } else {
            j = nxt[j];
        }
    }
    return nxt;
}

ptrdiff_t search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *a = text, *p = pat;
    size_t i = 0, j = 0, *nxt = table(p, m);
    while (j < m && i < n) {
        if (a[i] == p[j]) {
            i++;
            j++;
        } else if (j == 0) {
            i++;
        } else {
            j = nxt[j];
        }
    }
    free(nxt);
    return j == m ? (ptrdiff_t)(i - m) : -1;
}
