/* Keeps long cases rare while an engine runs, and counts what was judged. A harness that is run by
 * hand, on a saved input, judges all that it is given. */
#ifndef FUZZ_HARNESSES_PACE_H
#define FUZZ_HARNESSES_PACE_H

#include "oracle/case.h"

/* Names a file that holds a SharedPace, for all the processes of one run. */
#define PACE_VARIABLE "KMPCHECK_PACE"

typedef struct {
    uint64_t unpaced; /* how many inputs each process takes whole: the corpus, which comes first */
    uint64_t pairs;   /* of an implementation and an input, judged so far */
} SharedPace;

/* The work that this input may take: `usual` for half of all inputs, twice that for a quarter, and
 * so on, so that each doubling of the work gets no more of the time than the one before. It hangs on
 * a hash, because an input must fare the same each time, and its mutants must not inherit its luck.
 * `by_the_clock` is for a subject that may be far slower on long cases than their work suggests. */
size_t pace_begin(Bytes input, size_t usual, bool by_the_clock);
void pace_end(uint64_t pairs);

#endif
