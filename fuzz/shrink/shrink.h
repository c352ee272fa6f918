/* Makes failing calls smaller: fewer calls, fewer bytes, fewer letters, plainer placement. */
#ifndef FUZZ_SHRINK_SHRINK_H
#define FUZZ_SHRINK_SHRINK_H

#include "oracle/case.h"

#define PLAINEST_LETTERS "abcdex"

typedef struct Tester Tester;
struct Tester {
    /* The index of the first candidate that fails, or `count`. Many at once spares starting processes. */
    size_t (*first_failing)(Tester *self, const Calls *candidates, size_t count);
    size_t suspect; /* an offset at which the subject wrongly saw a match, or NONE */
    bool exhausted; /* set it to end the shrinking */
    const uint8_t
        *letters; /* PLAINEST_LETTERS, or what stands for them in the subject's alphabet */
};

void shrink(Calls *calls, Tester *tester);

#endif
