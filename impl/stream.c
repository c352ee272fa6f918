/* A text in chunks: carries Morris's state and the offset from one chunk to the next. */
#include "algorithm.h"

#include <stdlib.h>

extern const kmpcheck_algorithm kmpcheck_kmp_morris;

struct kmpcheck_stream {
    kmpcheck_pattern *pattern;
    size_t state;
    uint64_t fed;
    uint64_t next_empty_match;
};

kmpcheck_stream *kmpcheck_stream_open(const void *pattern, size_t m)
{
    kmpcheck_stream *stream = malloc(sizeof *stream);
    if (!stream)
        return NULL;
    *stream = (kmpcheck_stream){.pattern = kmpcheck_prepare(&kmpcheck_kmp_morris, pattern, m)};
    if (stream->pattern)
        return stream;
    free(stream);
    return NULL;
}

void kmpcheck_stream_feed(kmpcheck_stream *stream, const void *chunk, size_t n,
                          kmpcheck_found *found, void *context)
{
    const kmpcheck_pattern *pattern = stream->pattern;
    if (pattern->m == 0) {
        while (stream->next_empty_match <= stream->fed + n)
            found(context, stream->next_empty_match++);
    } else {
        Cursor cursor = {0, stream->state};
        while (pattern->algorithm->feed(pattern, chunk, n, &cursor))
            found(context, stream->fed + cursor.i - pattern->m);
        stream->state = cursor.j;
    }
    stream->fed += n;
}

void kmpcheck_stream_close(kmpcheck_stream *stream)
{
    if (stream)
        kmpcheck_free(stream->pattern);
    free(stream);
}
