/* Workers that judge batches side by side. Their results are taken in the order in which the batches
 * were made, so they do not depend on how many workers there are. */
#ifndef CHECK_VERIFY_CREW_H
#define CHECK_VERIFY_CREW_H

#include "check/supervise/runner.h"

typedef struct {
    Runner *runner;
    Batch batch;
    BatchSettings settings;
    unsigned version; /* of the triage, when it was started */
} Job;

/* Waits at most so long. A job whose batch is empty has nothing more to do. */
Progress job_progress(const Job *job, int milliseconds);

typedef struct {
    const Program *program;
    Job **jobs; /* the busy ones from the oldest, and then the idle ones */
    size_t busy, opened, most;
} Crew;

/* It may get fewer workers, if the program or the limit on open files asks for that. */
Crew crew_open(const Program *program, size_t workers);
void crew_close(Crew *crew);

/* Whether the oldest job is to be collected before another is begun. */
bool crew_is_due(const Crew *crew);

/* Makes an idle job the newest busy one. Its batch is traded for `filled`, which is left empty. */
Job *crew_assign(Crew *crew, Batch *filled);

/* Makes the oldest job idle. */
void crew_release(Crew *crew);

#endif
