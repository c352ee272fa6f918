/* Makes a failing story smaller: fewer calls, fewer bytes, fewer letters, plainer placement. */
#ifndef FUZZ_SHRINK_H
#define FUZZ_SHRINK_H

#include "case.h"

typedef struct Tester Tester;
struct Tester {
    /* The index of the first story that fails, or `count`. Many at once spares starting processes. */
    size_t (*first_failing)(Tester *self, const Story *stories, size_t count);
    size_t suspect; /* an offset at which the subject wrongly saw a match, or NONE */
    bool exhausted; /* set it to end the shrinking */
};

void shrink(Story *story, Tester *tester);

#endif
