/* From a failure among many cases to a fault that stands alone, is small, and recurs. */
#ifndef CLI_EXAMINE_H
#define CLI_EXAMINE_H

#include "runner.h"

/* The CPU time that a small case may take. */
#define CASE_SECONDS 1.0

typedef struct {
    Finding finding;
    Story story;
    size_t found_m, found_n; /* before shrinking */
    bool erratic;            /* it did not happen again */
    bool cut_short;          /* time ran out while shrinking */
} Fault;

typedef struct {
    Runner *runner;
    bool thorough;   /* let it scan gigabytes, and wait for a slow case */
    double patience; /* the most seconds worth spending to tell a slow search from a hung one */
} Examiner;

/* Time ran out on this case. Sets the finding to HANG only if no right search, not even a quadratic
 * one, would have taken so long; else to TOO_SLOW, or to the case's result if it ends after all.
 * The case may be replaced by a smaller one that hangs. */
void settle_timeout(const Examiner *examiner, Story *story, Finding *finding);

/* Runs the story alone, this time looking for the source line. */
Finding rerun(const Examiner *examiner, const Story *story);

/* Case `index` of the batch failed, after those from `from` on. The fault has no story if the
 * finding turns out to be none. */
Fault examine(const Examiner *examiner, const Batch *batch, size_t from, size_t index,
              const Finding *finding);

#endif
