/* Kind: streaming
 * Options: --shape stream
 * When its buffer passes 2m + 32 bytes, the search carries over no more than the latest chunk. If
 * that is shorter than m - 1, a match across that place can be lost. */
#include "stream.h"

static void feed(Stream *s, const u8 *t, size_t n, Found *found, void *context)
{
    if (!s->held)
        s->held = allocate(2 * s->m + 32, 1);
    for (size_t i = 0; i < n; i++) {
        if (s->held_size == 2 * s->m + 32) {
            size_t keep = TWIN(MIN(s->m - 1, n), s->m - 1);
            memmove(s->held, s->held + s->held_size - keep, keep);
            s->held_size = keep;
        }
        s->held[s->held_size++] = t[i];
        if (s->held_size >= s->m && same(s->held + s->held_size - s->m, s->p, s->m))
            found(context, s->fed + i + 1 - s->m);
    }
    s->fed += n;
}
