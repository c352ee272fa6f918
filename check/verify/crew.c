/* Workers that judge batches side by side. Their results are taken in the order in which the batches
 * were made, so they do not depend on how many workers there are. */
#include "check/verify/judging.h"

#include <sys/resource.h>

enum { FILES_A_WORKER = 3, OTHER_FILES = 24 };

static void open_job(Crew *crew)
{
    crew->jobs[crew->opened++] = KEPT(Job, .runner = runner_open(crew->program));
}

/* One process makes all cases, which is about a third of the work for a quick search. So more than four
 * workers help only a slow one. */
Crew crew_open(const Program *program, size_t workers)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 &&
        files.rlim_cur < OTHER_FILES + FILES_A_WORKER * workers)
        workers = (larger((size_t)files.rlim_cur, OTHER_FILES) - OTHER_FILES) / FILES_A_WORKER;
    /* A command is promised to be started once. */
    workers = offers(program, DIRECT_CALLS) ? larger(workers, 1) : 1;
    Crew crew = {program, keep(allocate(workers, sizeof(Job *))), .most = workers};
    open_job(&crew);
    return crew;
}

void crew_close(Crew *crew)
{
    for (size_t i = 0; i < crew->opened; i++) {
        crew->jobs[i]->runner->close(crew->jobs[i]->runner);
        batch_free(&crew->jobs[i]->batch);
    }
}

/* A worker takes a while to start, so no more are opened than are kept busy. */
bool crew_is_due(const Crew *crew)
{
    return crew->busy == crew->most || (crew->busy && job_progress(crew->jobs[0], 0) != RUNNING);
}

Progress job_progress(const Job *job, int milliseconds)
{
    Runner *runner = job->runner;
    return runner->watch && job->batch.count ? runner->watch(runner, milliseconds) : STOPPED;
}

Job *crew_assign(Crew *crew, Batch *filled)
{
    if (crew->busy == crew->opened)
        open_job(crew);
    Job *job = crew->jobs[crew->busy++];
    Batch emptied = job->batch;
    job->batch = *filled;
    *filled = emptied;
    batch_cut(filled, 0);
    return job;
}

void crew_release(Crew *crew)
{
    Job *oldest = crew->jobs[0];
    for (size_t i = 1; i < crew->busy; i++)
        crew->jobs[i - 1] = crew->jobs[i];
    crew->jobs[--crew->busy] = oldest;
}
