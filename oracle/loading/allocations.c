#include "oracle/loading/allocations.h"

#include "oracle/loading/load.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>

static Allocations *state;
static Judge *watcher;
static AnyFunction *throw_bad_alloc;

void add_allocation_site(AllocationSites *sites, size_t site)
{
    sites->bits[site / 8] |= (uint8_t)(1U << site % 8);
}

static bool must_fail(const void *caller, size_t size)
{
    if (!watcher->inside_subject || ++state->made != state->failing)
        return false;
    /* Only the place within its page is the same wherever the library is loaded. */
    size_t key[] = {(uintptr_t)caller % 4096, smaller(state->made, 3),
                    (size_t)__builtin_clzll(size | 1) / 3};
    size_t site = (size_t)(fingerprint(key, sizeof key) >> 16) % (8 * sizeof state->spared.bits);
    if (state->spared.bits[site / 8] >> site % 8 & 1)
        return false;
    state->site = site;
    errno = ENOMEM;
    return watcher->refused = true;
}

static void *thrown(void)
{
    throw_bad_alloc();
    return NULL;
}

/* As C++ spells size_t in a symbol. */
#if SIZE_MAX > UINT32_MAX
#define SIZE_T "m"
#else
#define SIZE_T "j"
#endif

/* Each is: our name, its symbol, its result, its parameters, its arguments, the size, and the failure. */
#define ALLOCATORS(X)                                                                              \
    X(malloc, "malloc", void *, (size_t n), (n), n, NULL)                                          \
    X(calloc, "calloc", void *, (size_t k, size_t n), (k, n), (k * n), NULL)                       \
    X(realloc, "realloc", void *, (void *p, size_t n), (p, n), n, NULL)                            \
    X(reallocarray, "reallocarray", void *, (void *p, size_t k, size_t n), (p, k, n), (k * n),     \
      NULL)                                                                                        \
    X(aligned_alloc, "aligned_alloc", void *, (size_t a, size_t n), (a, n), n, NULL)               \
    X(memalign, "memalign", void *, (size_t a, size_t n), (a, n), n, NULL)                         \
    X(posix_memalign, "posix_memalign", int, (void **p, size_t a, size_t n), (p, a, n), n, ENOMEM) \
    X(strdup, "strdup", char *, (const char *s), (s), 1, NULL)                                     \
    X(strndup, "strndup", char *, (const char *s, size_t n), (s, n), n, NULL)                      \
    X(new, "_Znw" SIZE_T, void *, (size_t n), (n), n, thrown())                                    \
    X(new_array, "_Zna" SIZE_T, void *, (size_t n), (n), n, thrown())                              \
    X(nothrow, "_Znw" SIZE_T "RKSt9nothrow_t", void *, (size_t n, void *tag), (n, tag), n, NULL)   \
    X(nothrow_array, "_Zna" SIZE_T "RKSt9nothrow_t", void *, (size_t n, void *tag), (n, tag), n,   \
      NULL)

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DEFINE(name, symbol, result, parameters, arguments, size, failure)                         \
    static AnyFunction *real_##name;                                                               \
    static result failing_##name parameters                                                        \
    {                                                                                              \
        if (must_fail(__builtin_return_address(0), size))                                          \
            return failure;                                                                        \
        return ((result(*) parameters)real_##name)arguments;                                       \
    }
#define LIST(name, symbol, ...) {symbol, (AnyFunction *)failing_##name, &real_##name},
// NOLINTEND(bugprone-macro-parentheses)

ALLOCATORS(DEFINE)

static const struct {
    const char *symbol;
    AnyFunction *ours, **real;
} allocators[] = {ALLOCATORS(LIST)};

static void *choose_ours(const char *name, void *address, void *count)
{
    for (size_t i = 0; i < COUNT_OF(allocators); i++) {
        bool throws = *name == '_' && !strstr(name, "nothrow");
        if (strcmp(name, allocators[i].symbol) != 0 || (throws && !throw_bad_alloc))
            continue;
        ++*(size_t *)count;
        memcpy(allocators[i].real, &address, sizeof address);
        memcpy(&address, &allocators[i].ours, sizeof address);
        return address;
    }
    return NULL;
}

bool watch_allocations(void *library, Allocations *allocations, Judge *judge)
{
    state = allocations;
    watcher = judge;
    void *thrower = dlsym(library, "_ZSt17__throw_bad_allocv");
    memcpy(&throw_bad_alloc, &thrower, sizeof thrower);
    size_t count = 0;
    redirect_imports(library, choose_ours, &count);
    return count;
}
