/* Runs a failed case again, until it is a finding that stands alone, is small, and recurs. */
#ifndef CHECK_SUPERVISE_RECHECK_H
#define CHECK_SUPERVISE_RECHECK_H

#include "check/supervise/runner.h"

/* The CPU time that a small case may take. */
#define CASE_SECONDS 1.0

typedef struct {
    Runner *runner;
    bool thorough;   /* let it scan gigabytes, and wait for a slow case */
    double patience; /* the most seconds worth spending to tell a slow search from a hung one */
} Recheck;

BatchResult run_calls(const Recheck *recheck, const Calls *calls, BatchSettings settings);

/* Time ran out on these calls. Sets the finding to HANG only if no right search, not even a quadratic
 * one, would have taken so long; else to TOO_SLOW, or to their result if they end after all. They
 * may be replaced by a smaller case that hangs. */
void settle_timeout(const Recheck *recheck, Calls *calls, Finding *finding);

/* Runs the calls in a new process, this time looking for the source line. */
Finding rerun(const Recheck *recheck, const Calls *calls);

/* The batch was run, and `result` has a finding. Isolates and shrinks that. It has no calls if it
 * turns out to be no fault. */
Finding reduce_finding(const Recheck *recheck, const Batch *batch, const BatchResult *result);

#endif
