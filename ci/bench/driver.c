/* The timed loops, and the engines for this library and for anything of memmem's shape. */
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

void *limit_memrmem(const void *t, size_t n, const void *p, size_t m)
{
    (void)p, (void)m;
    return memrchr(t, 0xff, n);
}

/* The context of memmem_engine and memrmem_engine points to the function's address. */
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

static uint64_t memrmem_all(void *prepared, const char *t, size_t n)
{
    const Call call = *(Call *)prepared;
    uint64_t sum = 0;
    for (const char *match; (match = call.function(t, n, call.p, call.m));) {
        size_t at = (uintptr_t)match - (uintptr_t)t;
        if (at >= n || at + call.m > n)
            return UINT64_MAX;
        sum = with_match(sum, at);
        n = at + call.m - 1;
    }
    return sum;
}

static size_t memmem_once(void *function, const char *t, size_t n, const char *p, size_t m)
{
    const char *match = (*(Memmem **)function)(t, n, p, m);
    return match ? (uintptr_t)match - (uintptr_t)t : SIZE_MAX;
}

const Engine memmem_engine = {memmem_prepare, free, memmem_all, NULL, memmem_once};
const Engine memrmem_engine = {memmem_prepare, free, memrmem_all, NULL, memmem_once};

/* The context of the other engines is the algorithm. */
typedef struct {
    kmpcheck_pattern *pattern;
    size_t m;
} Prepared;

static void *library_prepare(void *algorithm, const char *p, size_t m)
{
    Prepared *prepared = malloc(sizeof *prepared);
    if (prepared && (*prepared = (Prepared){kmpcheck_prepare(algorithm, p, m), m}).pattern)
        return prepared;
    free(prepared);
    return NULL;
}

static void library_release(void *prepared)
{
    kmpcheck_free(((Prepared *)prepared)->pattern);
    free(prepared);
}

static void add(void *sum, uint64_t offset)
{
    *(uint64_t *)sum = with_match(*(uint64_t *)sum, offset);
}

static uint64_t library_all(void *prepared, const char *t, size_t n)
{
    uint64_t sum = 0;
    kmpcheck_all(((Prepared *)prepared)->pattern, t, n, add, &sum);
    return sum;
}

static uint64_t library_all_backward(void *prepared, const char *t, size_t n)
{
    const Prepared own = *(Prepared *)prepared;
    uint64_t sum = 0;
    for (size_t at; (at = kmpcheck_last(own.pattern, t, n)) != KMPCHECK_NONE; n = at + own.m - 1)
        sum = with_match(sum, at);
    return sum;
}

static uint64_t library_count(void *prepared, const char *t, size_t n)
{
    return kmpcheck_count(((Prepared *)prepared)->pattern, t, n);
}

static size_t ask_once(size_t ask(const kmpcheck_pattern *, const void *, size_t), void *algorithm,
                       const char *t, size_t n, const char *p, size_t m)
{
    kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, p, m);
    if (!pattern)
        abort();
    size_t at = ask(pattern, t, n);
    kmpcheck_free(pattern);
    return at;
}

static size_t library_first(void *algorithm, const char *t, size_t n, const char *p, size_t m)
{
    return ask_once(kmpcheck_first, algorithm, t, n, p, m);
}

static size_t library_last(void *algorithm, const char *t, size_t n, const char *p, size_t m)
{
    return ask_once(kmpcheck_last, algorithm, t, n, p, m);
}

static size_t fast_first(void *algorithm, const char *t, size_t n, const char *p, size_t m)
{
    (void)algorithm;
    return memmem_once(&(Memmem *){kmpcheck_memmem}, t, n, p, m);
}

static size_t fast_last(void *algorithm, const char *t, size_t n, const char *p, size_t m)
{
    (void)algorithm;
    return memmem_once(&(Memmem *){kmpcheck_memrmem}, t, n, p, m);
}

#define PREPARING library_prepare, library_release
const Engine library_engine = {PREPARING, library_all, library_count, library_first};
const Engine library_backward = {PREPARING, library_all_backward, NULL, library_last};
const Engine fast_engine = {PREPARING, library_all, library_count, fast_first};
const Engine fast_backward = {PREPARING, library_all_backward, NULL, fast_last};
/* The answers of a backward row, from an algorithm that can only go forward. */
const Engine reference_backward = {PREPARING, library_all, NULL, library_last};

enum { ALL, COUNT, SHORT }; /* Question in workloads.py */
enum { PIECE = 64 };

/* Not the CPU clock: on a virtual machine that takes a microsecond to read, and may stand still. */
static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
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
