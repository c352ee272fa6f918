/* Runs batches of cases against a target, always in another process. */
#ifndef CLI_RUNNER_H
#define CLI_RUNNER_H

#include "batch.h"
#include "finding.h"
#include "target.h"

/* A subject gets the first of these, and up to the second if even small cases need more. */
#define USUAL_MEMORY (300 * MIB)
#define MOST_MEMORY (SIZE_MAX > UINT32_MAX ? 16 * USUAL_MEMORY : 4 * USUAL_MEMORY)

typedef enum { NO_METER, METER_TIME, METER_WORK } Meter;

typedef struct {
    double seconds; /* that each case may take, besides an allowance for its size */
    double slice;   /* if set, stop between two cases after about this long */
    bool whole_runs;
    bool fresh;    /* give a command a process for these cases alone, as other targets always get */
    bool describe; /* find the source line, which takes longer */
    Meter meter;
} Job;

typedef struct {
    size_t passed;   /* cases, before the one that the finding is about */
    Finding finding; /* HANG here only means that time ran out */
    double seconds;
    double cost; /* of the subject's calls by the job's meter: seconds, or steps */
    double busy; /* with a meter, the CPU seconds of those cases alone */
} Outcome;

typedef struct Runner Runner;
struct Runner {
    /* Begins on the batch from case `from` on. The batch must not change until `finish`. */
    void (*start)(Runner *self, const Batch *batch, size_t from, Job job);
    Outcome (*finish)(Runner *self);
    void (*close)(Runner *self);
    /* May be changed between batches from one built-in to another. */
    const Target *target;
};

/* A subject that cannot be loaded or started ends the program, here or at the first batch. */
Runner *runner_open(const Target *target);
Outcome runner_run(Runner *runner, const Batch *batch, size_t from, Job job);

/* Whether no search should be short of memory on it. */
bool case_is_small(const Case *c);

double seconds_allowed(const Job *job, const Case *c);

#endif
