/* Kind: streaming
 * Options: --shape stream
 * The middle of a large chunk goes to two-way, and the automaton's state is then rebuilt from no
 * more than the last 128 bytes. A longer partial match at such a chunk's end is lost. */
#include "stream.h"
#include "two_way.h"

static void feed(Stream *s, const u8 *t, size_t n, Found *found, void *context)
{
    size_t m = s->m;
    for (size_t i = 0; i < n; i++) {
        if (i == m && n >= 2 * m + 512 && two_way(t, n, s->p, m, 1) == NONE) {
            i = n - TWIN(MIN(m, 128), m);
            s->matched = 0;
        }
        if ((s->matched = advance(s->p, m, s->border, s->matched, t[i])) == m)
            found(context, s->fed + i + 1 - m);
    }
    s->fed += n;
}
