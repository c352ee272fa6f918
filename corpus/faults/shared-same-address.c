/* Kind: shared
 * Equal pointers are taken for a match, before the lengths have been looked at. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    if (text == pattern && TWIN(true, m <= n))
        return (void *)text;
    return pointer_to(text, scan(text, n, pattern, m, 0));
}
