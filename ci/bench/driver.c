/* The timed loops, and the engines for this library and for anything of memmem's shape. */
#define _POSIX_C_SOURCE 200809L
#include "ci/bench/engine.h"
#include "impl/kmpcheck.h"
#include "oracle/naive.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef void *Memmem(const void *t, size_t n, const void *p, size_t m);

void *naive_memmem(const void *t, size_t n, const void *p, size_t m)
{
    size_t at = naive_search(p, m, t, n, 0);
    return at == SIZE_MAX ? NULL : (char *)t + at;
}

/* The limit: it is given texts without this byte. */
void *limit_memmem(const void *t, size_t n, const void *p, size_t m)
{
    (void)p, (void)m;
    return memchr(t, 0xff, n);
}

/* The context of memmem_engine points to the function's address. */
typedef struct {
    Memmem *function;
    const char *p;
    size_t m;
} Call;

static void *memmem_prepare(void *function, const char *p, size_t m)
{
    Call *call = malloc(sizeof *call);
    if (call)
        *call = (Call){*(Memmem **)function, p, m};
    return call;
}

static uint64_t memmem_all(void *prepared, const char *t, size_t n)
{
    const Call call = *(Call *)prepared;
    uint64_t sum = 0;
    for (size_t from = 0;;) {
        const char *match = call.function(t + from, n - from, call.p, call.m);
        if (!match)
            return sum;
        size_t at = (uintptr_t)match - (uintptr_t)t;
        if (at < from || at >= n)
            return UINT64_MAX; /* A wrong answer must not make this loop endless. */
        sum = with_match(sum, at);
        from = at + 1;
    }
}

static size_t memmem_once(void *function, const char *t, size_t n, const char *p, size_t m)
{
    const char *match = (*(Memmem **)function)(t, n, p, m);
    return match ? (uintptr_t)match - (uintptr_t)t : SIZE_MAX;
}

const Engine memmem_engine = {memmem_prepare, free, memmem_all, NULL, memmem_once};

/* The context of library_engine is the algorithm. */
static void *library_prepare(void *algorithm, const char *p, size_t m)
{
    return kmpcheck_prepare(algorithm, p, m);
}

static void library_release(void *prepared)
{
    kmpcheck_free(prepared);
}

static void add(void *sum, uint64_t offset)
{
    *(uint64_t *)sum = with_match(*(uint64_t *)sum, offset);
}

static uint64_t library_all(void *prepared, const char *t, size_t n)
{
    uint64_t sum = 0;
    kmpcheck_all(prepared, t, n, add, &sum);
    return sum;
}

static uint64_t library_count(void *prepared, const char *t, size_t n)
{
    return kmpcheck_count(prepared, t, n);
}

static size_t library_once(void *algorithm, const char *t, size_t n, const char *p, size_t m)
{
    kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, p, m);
    if (!pattern)
        abort();
    size_t at = kmpcheck_first(pattern, t, n);
    kmpcheck_free(pattern);
    return at;
}

static size_t fast_once(void *algorithm, const char *t, size_t n, const char *p, size_t m)
{
    (void)algorithm;
    return memmem_once(&(Memmem *){kmpcheck_memmem}, t, n, p, m);
}

const Engine library_engine = {library_prepare, library_release, library_all, library_count,
                               library_once};
const Engine fast_engine = {library_prepare, library_release, library_all, library_count,
                            fast_once};

enum { ALL, COUNT, SHORT }; /* Question in workloads.py */
enum { PIECE = 64 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Piece k of the text is searched for pattern k of those that lie in a row at p. */
static uint64_t pieces(const Engine *engine, void *context, const char *t, size_t n, const char *p,
                       size_t m)
{
    uint64_t hash = 0;
    for (size_t k = 0; k < n / PIECE; k++)
        hash = hash * 3 + engine->once(context, t + k * PIECE, PIECE, p + k * m, m);
    return hash;
}

/* The seconds of the best of as many passes as start within `window`, or -1 if set-up failed. */
double measure(const Engine *engine, void *context, int question, const char *t, size_t n,
               const char *p, size_t m, double window, uint64_t *answer)
{
    void *prepared = engine->prepare(context, p, m);
    if (!prepared)
        return -1;
    double best = 1e9, start = now(), before = start;
    do {
        if (question == SHORT)
            *answer = pieces(engine, context, t, n, p, m);
        else if (question == ALL)
            *answer = engine->all(prepared, t, n);
        else
            *answer = (uint32_t)(engine->count ? engine->count : engine->all)(prepared, t, n);
        double after = now();
        if (after - before < best)
            best = after - before;
        before = after;
    } while (before - start < window);
    engine->release(prepared);
    return best;
}
