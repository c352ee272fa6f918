/* Each fault is two searches in one file: faulty when compiled plainly, right with -DRIGHT.
 * TWIN marks the one place where they differ. The helpers here are right in both. */
#ifndef TWIN_H
#define TWIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef RIGHT
#define TWIN(wrong, right) right
#else
#define TWIN(wrong, right) wrong
#endif

/* A number from `least` to `most`, drawn as the file is compiled, so that no generator can be fitted to
 * it. Each `salt` gives another. */
#ifndef SEED
#define SEED 1
#endif
#define MIXED(x) (((x) ^ (x) >> 29) * 0xbf58476d1ce4e5b9U)
#define DRAWN(salt, least, most)                                                                   \
    ((least) + (int)((MIXED(((uint64_t)SEED * 1000 + (salt)) * 0x9e3779b97f4a7c15U) >> 32) %       \
                     ((most) - (least) + 1)))

#define NONE SIZE_MAX
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

typedef unsigned char u8;

/* Zeroed memory. No shape can answer "out of memory", so that aborts. */
static inline void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        abort();
    return memory;
}

/* Not memcmp, whose sanitized form checks the whole length even if the first bytes differ. */
static inline bool same(const u8 *a, const u8 *b, size_t length)
{
    size_t i = 0;
    while (i < length && a[i] == b[i])
        i++;
    return i == length;
}

/* The first match that starts at or after i, or NONE. */
static inline size_t scan(const u8 *t, size_t n, const u8 *p, size_t m, size_t i)
{
    for (; m <= n && i <= n - m; i++)
        if (same(t + i, p, m))
            return i;
    return NONE;
}

static inline void *pointer_to(const void *text, size_t i)
{
    return i == NONE ? NULL : (u8 *)text + i;
}

static inline ptrdiff_t index_of(size_t i)
{
    return i == NONE ? -1 : (ptrdiff_t)i;
}

#endif
