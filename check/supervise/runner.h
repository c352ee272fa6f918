/* Runs batches of cases against a subject, always in another process: a command through pipes, and
 * any other subject in a worker. */
#ifndef CHECK_SUPERVISE_RUNNER_H
#define CHECK_SUPERVISE_RUNNER_H

#include "check/supervise/batch.h"
#include "check/supervise/program.h"

/* A subject gets the first of these, and up to the second if even small cases need more. */
#define USUAL_MEMORY (300 * MIB)
#define MOST_MEMORY (SIZE_MAX > UINT32_MAX ? 16 * USUAL_MEMORY : 4 * USUAL_MEMORY)

typedef enum { RUNNING, PAUSED, STOPPED } Progress;

typedef struct Runner Runner;
struct Runner {
    /* Begins on the batch from case `from` on. The batch must not change until `finish`. From one batch
     * to the next, a program may change to another with the same preload or command. */
    void (*start)(Runner *self, const Setup *setup, const Batch *batch, size_t from,
                  BatchSettings settings);
    /* Waits at most so long. NULL if it works only within `finish`. */
    Progress (*watch)(Runner *self, int milliseconds);
    BatchResult (*finish)(Runner *self);
    void (*close)(Runner *self);
};

/* A program that cannot be loaded or started refuses the task. Each batch then ends in NOT_RUN. */
Runner *runner_open(const Program *program);

static inline BatchResult runner_run(Runner *runner, const Setup *setup, const Batch *batch,
                                     size_t from, BatchSettings settings)
{
    runner->start(runner, setup, batch, from, settings);
    return runner->finish(runner);
}

Runner *worker_runner_open(void);
Runner *command_runner_open(void);

/* The easy first request, which tells a command that cannot be checked from a search with a fault.
 * Only the process of a fresh batch does not get it. */
Case command_greeting(const Claims *claims);

#endif
