/* What the benchmark asks of a search, in one direction. memchr.rs repeats this layout. */
#ifndef BENCH_ENGINE_H
#define BENCH_ENGINE_H

#include <stddef.h>
#include <stdint.h>

/* The answer so far, with one more match: the count is in the low half, and the high half is the
 * sum of the offsets, modulo 2^32. */
static inline uint64_t with_match(uint64_t answer, uint64_t offset)
{
    return answer + (offset << 32) + 1;
}

typedef struct {
    /* NULL means that it failed. */
    void *(*prepare)(void *context, const char *p, size_t m);
    void (*release)(void *prepared);
    /* Visits every match, overlaps included, and answers as with_match does. */
    uint64_t (*all)(void *prepared, const char *t, size_t n);
    /* The number of matches; NULL where there is no quicker way than `all`. */
    uint64_t (*count)(void *prepared, const char *t, size_t n);
    /* The first match in that direction, or SIZE_MAX, with nothing prepared. */
    size_t (*once)(void *context, const char *t, size_t n, const char *p, size_t m);
} Engine;

#endif
