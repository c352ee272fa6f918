/* Measures a source's coverage, and searches for cases that run what the stages do not. */
#ifndef CHECK_LEARN_EXPLORE_H
#define CHECK_LEARN_EXPLORE_H

#include "check/learn/coverage.h"
#include "check/learn/study.h"

/* Every case that counts towards the coverage is also offered to `judged`, with its neighbours. */
Coverage explore(Study *study, const Setup *setup, Generator *judged, uint64_t seed);

#endif
