/* What the streaming searches share, right in both twins. */
#include "kmp.h"

typedef void Found(void *context, uint64_t offset);

typedef struct {
    const u8 *p;
    size_t m, *border;
    size_t matched; /* the longest prefix of the pattern that ends the text so far */
    uint64_t fed;   /* bytes in earlier chunks */
    uint64_t next;  /* the first start not yet tried, for searches that go by starts */
    u8 *held;       /* the end of the text so far, for searches that keep it */
    size_t held_size;
} Stream;

/* Each search's own part, for a pattern that is not empty. */
static void feed(Stream *s, const u8 *t, size_t n, Found *found, void *context);

void *search_open(const void *pat, size_t m)
{
    Stream *s = allocate(1, sizeof *s);
    *s = (Stream){.p = pat, .m = m, .border = m ? new_borders(pat, m) : NULL};
    return s;
}

void search_feed(void *stream, const void *chunk, size_t n, Found *found, void *context)
{
    Stream *s = stream;
    if (s->m)
        feed(s, chunk, n, found, context);
    else
        for (s->fed += n; s->next <= s->fed; s->next++)
            found(context, s->next);
}

void search_close(void *stream)
{
    Stream *s = stream;
    free(s->border);
    free(s->held);
    free(s);
}
