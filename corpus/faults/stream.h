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

static inline Stream *new_stream(const u8 *p, size_t m)
{
    Stream *s = allocate(1, sizeof *s);
    *s = (Stream){.p = p, .m = m, .border = m ? new_borders(p, m) : NULL};
    return s;
}

static inline void feed_empty_pattern(Stream *s, size_t n, Found *found, void *context)
{
    for (s->fed += n; s->next <= s->fed; s->next++)
        found(context, s->next);
}

static inline void free_stream(Stream *s)
{
    free(s->border);
    free(s->held);
    free(s);
}
