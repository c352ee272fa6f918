/* Kind: streaming
 * Options: --shape stream
 * KMP skips a chunk of 100 bytes or more that lacks the pattern's first byte, but does not count
 * its length. Later offsets are too small. */
#include "stream.h"

static void feed(Stream *s, const u8 *t, size_t n, Found *found, void *context)
{
    if (n >= 100 && s->matched == 0 && !memchr(t, s->p[0], n)) {
        s->fed += TWIN(0, n);
        return;
    }
    for (size_t i = 0; i < n; i++) {
        s->matched = advance(s->p, s->m, s->border, s->matched, t[i]);
        if (s->matched == s->m)
            found(context, s->fed + i + 1 - s->m);
    }
    s->fed += n;
}
