/* What can be learned of a subject by reading its code, and by tracing it. */
#ifndef CHECK_LEARN_STUDY_H
#define CHECK_LEARN_STUDY_H

#include "check/learn/coverage.h"
#include "check/supervise/program.h"

typedef struct {
    const char *obstacle; /* why nothing could be learned, or NULL */
    Learned learned;
    Program traced; /* if it offers coverage */
    Code code;      /* of that, or else its own */
} Study;

Study study_program(const Setup *setup);

/* Every case that counts towards the coverage is also offered to `judged`, with its neighbours. */
Coverage explore(Study *study, const Setup *setup, Generator *judged, uint64_t seed);

#endif
