/* Kind: streaming
 * Options: --shape stream
 * KMP saves its state from a variable that only the loop sets, so an empty chunk in the middle of a
 * match loses that match. */
#include "stream.h"

void *search_open(const void *pat, size_t m)
{
    return new_stream(pat, m);
}

void search_feed(void *stream, const void *chunk, size_t n, Found *found, void *context)
{
    Stream *s = stream;
    const u8 *t = chunk;
    if (s->m == 0) {
        feed_empty_pattern(s, n, found, context);
        return;
    }
    size_t j = s->matched, reached = TWIN(0, j);
    for (size_t i = 0; i < n; i++) {
        reached = j = advance(s->p, s->m, s->border, j, t[i]);
        if (j == s->m)
            found(context, s->fed + i + 1 - s->m);
    }
    s->matched = reached;
    s->fed += n;
}

void search_close(void *stream)
{
    free_stream(stream);
}
