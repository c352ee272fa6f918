/* The list of algorithms. */
#include "fast.h"

#include <string.h>

/* WATCHED goes around those whose files mark their steps. */
#define ALGORITHMS(X)                                                                              \
    X(WATCHED(kmpcheck_kmp_isabelle))                                                              \
    X(WATCHED(kmpcheck_kmp_paulson))                                                               \
    X(WATCHED(kmpcheck_kmp_morris))                                                                \
    X(WATCHED(kmpcheck_horspool_fstar))                                                            \
    X(WATCHED(kmpcheck_horspool))                                                                  \
    X(WATCHED(kmpcheck_two_way))                                                                   \
    X(kmpcheck_fast)                                                                               \
    FAST_PATHS(X)

#define DECLARE(symbol) extern const kmpcheck_algorithm symbol;
#define ADDRESS(symbol) &(symbol),

ALGORITHMS(DECLARE)
static const kmpcheck_algorithm *const algorithms[] = {ALGORITHMS(ADDRESS) NULL};

const kmpcheck_algorithm *WATCHED(kmpcheck_algorithm_at)(size_t index)
{
    for (const kmpcheck_algorithm *const *each = algorithms; *each; each++)
        if ((!(*each)->supported || (*each)->supported()) && index-- == 0)
            return *each;
    return NULL;
}

const kmpcheck_algorithm *WATCHED(kmpcheck_algorithm_named)(const char *name)
{
    for (size_t index = 0;; index++) {
        const kmpcheck_algorithm *algorithm = WATCHED(kmpcheck_algorithm_at)(index);
        if (!algorithm || strcmp(algorithm->name, name) == 0)
            return algorithm;
    }
}
