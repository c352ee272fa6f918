/* Kind: shared
 * A pattern that lies inside the text is a match, so it is returned at once. An earlier one may exist. */
#include "twin.h"

void *search(const void *text, size_t n, const void *pattern, size_t m)
{
    size_t own = (uintptr_t)pattern - (uintptr_t)text;
    if (m >= DRAWN(1, 1, 30) && own <= n && m <= n - own)
        return pointer_to(text, TWIN(own, scan(text, own + m, pattern, m, 0)));
    return pointer_to(text, scan(text, n, pattern, m, 0));
}
