/* Linked into the counting build of impl/: gives each algorithm the functions of an outside search, such as
 * first_6 for the one that kmpcheck_algorithm_at(6) gives. */
#include "impl/kmpcheck.h"

typedef size_t Ask(const kmpcheck_pattern *pattern, const void *text, size_t n);

static size_t answer(size_t index, Ask *ask, const void *text, size_t n, const void *pattern,
                     size_t m)
{
    kmpcheck_pattern *prepared = kmpcheck_prepare(kmpcheck_algorithm_at(index), pattern, m);
    size_t result = prepared ? ask(prepared, text, n) : KMPCHECK_NONE;
    kmpcheck_free(prepared);
    return result;
}

#define DEFINE(question, index)                                                                    \
    size_t question##_##index(const void *text, size_t n, const void *pattern, size_t m)           \
    {                                                                                              \
        return answer(index, kmpcheck_##question, text, n, pattern, m);                            \
    }
#define QUESTIONS(index) DEFINE(first, index) DEFINE(last, index) DEFINE(count, index)
#define FOUR(a, b, c, d) QUESTIONS(a) QUESTIONS(b) QUESTIONS(c) QUESTIONS(d)

FOUR(0, 1, 2, 3)
FOUR(4, 5, 6, 7)
FOUR(8, 9, 10, 11)
FOUR(12, 13, 14, 15)
