/* The tables of Boyer-Moore and its kin, for a pattern that is not empty.
 * They are right unless a fault defines the hook before including this. */
#include "twin.h"

#ifndef MAY_SET /* Whether a good-suffix entry may be written. The first shift found is least. */
#define MAY_SET(entry) ((entry) == 0)
#endif

/* shift[c] is how far the last c in p[0..length) lies from p[length], or length + 1.
 * Horspool takes length = m - 1, and Sunday length = m. */
static inline void fill_shifts(const u8 *p, size_t length, size_t shift[256])
{
    for (size_t c = 0; c < 256; c++)
        shift[c] = length + 1;
    for (size_t j = 0; j < length; j++)
        shift[p[j]] = length - j;
}

/* Entry j is the shift when p[j..m) matched and p[j - 1] did not; entry 0 is the period. */
static inline size_t *new_good_suffixes(const u8 *p, size_t m)
{
    size_t *good = allocate(m + 1, sizeof *good);
    size_t *border = allocate(m + 1, sizeof *border); /* where the border of p[i..m) starts */
    size_t j = border[m] = m + 1;
    for (size_t i = m; i > 0; i--) {
        for (; j <= m && p[i - 1] != p[j - 1]; j = border[j])
            if (MAY_SET(good[j]))
                good[j] = j - i;
        border[i - 1] = --j;
    }
    for (size_t i = 0; i <= m; i++) {
        if (good[i] == 0)
            good[i] = j;
        if (i == j)
            j = border[j];
    }
    free(border);
    return good;
}
