/* Kind: remembered-prefix
 * Two-way keeps its remembered prefix when it skips a byte that the pattern lacks. With a periodic
 * pattern of 24 bytes or more, the next window can pass for a match. */
#define MEMORY_AFTER_SKIP(memory) TWIN((memory), 0)
#include "two_way.h"

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    return pointer_to(text, two_way(text, n, pat, m, 0));
}
