/* Runs a failed case again, until it is a finding that stands alone, is small, and recurs. */
#ifndef CHECK_SUPERVISE_RECHECK_H
#define CHECK_SUPERVISE_RECHECK_H

#include "check/supervise/runner.h"

/* The CPU time that a small case may take. */
#define CASE_SECONDS 1.0

/* For how long two threads repeat their calls, where many cases are to be got through. */
#define OVERLAP_SECONDS 0.0005

/* The fewest cases of a sample that a slow search must get through. */
enum { LEAST_EVIDENCE = 200 };

typedef struct {
    Runner *runner;
    const Setup *setup;
    bool thorough;   /* let it scan gigabytes, and wait for a slow case */
    double patience; /* the most seconds worth spending to tell a slow search from a hung one */
    bool hasty;      /* spend less on shrinking */
} Recheck;

BatchResult run_calls(const Recheck *recheck, const Calls *calls, BatchSettings settings);

/* The comparisons that a naive search makes, from whichever end of the pattern takes more. It stops
 * counting above `most`. */
double naive_steps(const Case *c, Question question, double most);

/* These calls gave no answer under `settings`. Sets the finding to HANG only if no right search, not
 * even a naive one, would have taken so long; else to TOO_SLOW, or to their result if they end after
 * all. They may be replaced by a smaller case that hangs. A verdict that is `final` waits longer. */
void settle_timeout(const Recheck *recheck, Calls *calls, BatchSettings settings, bool final,
                    Finding *finding);

/* Runs the calls in a new process, this time looking for the source line. */
Finding rerun(const Recheck *recheck, const Calls *calls);

/* Runs one call for just long enough to tell whether it shows this fault. */
BatchResult run_once(const Recheck *recheck, const Case *c, const Finding *fault);
bool shows_fault(const Recheck *recheck, const Case *c, const Finding *finding);

/* The build under MemorySanitizer is slower and needs more stack, so only its own report counts. Any other
 * finding becomes what the usual build makes of the same calls. */
void try_without_tracking(const Recheck *recheck, Finding *finding);

/* Whether no case of the batch shows it. False too if other faults keep stopping the batch. */
bool is_free_of_fault(const Recheck *recheck, const Batch *batch, const Finding *fault);

/* The batch was run, and `result` has a finding. Isolates and shrinks that. Its calls last as
 * long as the task, and it has none if it turns out to be no fault. */
Finding reduce_finding(const Recheck *recheck, const Batch *batch, const BatchResult *result);

/* Those that its program should also be judged on. */
Cpus other_cpus(const Program *program);

/* They come from the oldest, and a search that runs on one of them is meant for the later ones too. */
void note_cpu_that_runs(Cpus *cpus, const Cpu *cpu);

/* A copy of its program on one of those. If it cannot run there, or is not meant to, that refuses the task. */
const Program *program_on(const Setup *setup, Cpu cpu);

/* Hands them over to the task, after which they must not be added to. */
void keep_calls(const Calls *calls);

/* Gives a reduced finding the options under which it would be none, if there are any. */
void find_remedies(const Recheck *recheck, Finding *finding);
const char *find_narrower_claim(const Recheck *recheck, const Finding *finding);

#endif
