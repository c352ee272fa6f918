/* Counts the matches in a long text on several cores, since one cannot use all the memory's speed. */
#ifndef CLI_PARALLEL_COUNT_H
#define CLI_PARALLEL_COUNT_H

#include "oracle/answer.h"

size_t parallel_count(const Prepared *prepared, Bytes text);

#endif
