/* Kind: streaming
 * Options: --shape stream
 * KMP saves its state from a variable that only the loop sets, so an empty chunk in the middle of a
 * match loses that match. */
#include "stream.h"

static void feed(Stream *s, const u8 *t, size_t n, Found *found, void *context)
{
    size_t j = s->matched, reached = TWIN(0, j);
    for (size_t i = 0; i < n; i++) {
        reached = j = advance(s->p, s->m, s->border, j, t[i]);
        if (j == s->m)
            found(context, s->fed + i + 1 - s->m);
    }
    s->matched = reached;
    s->fed += n;
}
