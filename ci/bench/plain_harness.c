/* The harness that one would write for libFuzzer by hand, as a yardstick for `kmpcheck verify`: two
 * bytes of length, then pattern and text, each in a block of its own, against a naive search.
 * One of SHAPE_memmem, SHAPE_index and so on is defined; PADDING is what the subject may read. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifndef PADDING
#define PADDING 0
#endif

typedef struct {
    ptrdiff_t first, last;
    size_t count;
} Answers;

static void note(void *answers, uint64_t offset)
{
    Answers *a = answers;
    a->last = (ptrdiff_t)offset;
    if (a->count++ == 0)
        a->first = a->last;
}

#if defined(SHAPE_index) || defined(SHAPE_rindex)
ptrdiff_t search(const void *text, size_t n, const void *pattern, size_t m);
#elif defined(SHAPE_count)
size_t search(const void *text, size_t n, const void *pattern, size_t m);
#elif defined(SHAPE_strstr)
char *search(const char *text, const char *pattern);
#define TERMINATED 1
#elif defined(SHAPE_stream)
void *search_open(const void *pattern, size_t m);
void search_feed(void *stream, const void *chunk, size_t n, void (*found)(void *, uint64_t),
                 void *context);
void search_close(void *stream);
#else
void *search(const void *text, size_t n, const void *pattern, size_t m);
#endif
#ifndef TERMINATED
#define TERMINATED 0
#endif

static bool agrees(const char *t, size_t n, const char *p, size_t m, Answers right)
{
#if defined(SHAPE_index)
    return search(t, n, p, m) == right.first;
#elif defined(SHAPE_rindex)
    return search(t, n, p, m) == right.last;
#elif defined(SHAPE_count)
    return search(t, n, p, m) == right.count;
#elif defined(SHAPE_strstr)
    return strlen(t) < n || strlen(p) < m || search(t, p) == (right.count ? t + right.first : NULL);
#elif defined(SHAPE_memrmem)
    return search(t, n, p, m) == (right.count ? t + right.last : NULL);
#elif defined(SHAPE_stream)
    Answers got = {-1, -1, 0};
    void *stream = search_open(p, m);
    /* The last byte of the text also says how long the chunks are. */
    size_t size = n ? 1 + (size_t)(uint8_t)t[n - 1] : 1;
    for (size_t at = 0; at <= n; at += size)
        search_feed(stream, t + at, size < n - at ? size : n - at, note, &got);
    search_close(stream);
    return got.first == right.first && got.last == right.last && got.count == right.count;
#else
    return search(t, n, p, m) == (right.count ? t + right.first : NULL);
#endif
}

static char *copy(const uint8_t *data, size_t size)
{
    char *block =
        calloc(size + TERMINATED + PADDING, 1); // NOLINT(clang-analyzer-optin.portability.UnixAPI)
    return memcpy(block, data, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    size_t m = (data[0] + 256U * data[1]) % (size - 1);
    size_t n = size - 2 - m;
    char *p = copy(data + 2, m);
    char *t = copy(data + 2 + m, n);
    Answers right = {-1, -1, 0};
    for (size_t i = 0; i + m <= n; i++)
        if (memcmp(t + i, p, m) == 0)
            note(&right, i);
    if (!agrees(t, n, p, m, right))
        abort();
    free(p);
    free(t);
    return 0;
}
