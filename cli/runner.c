#include "runner.h"

#include "command_runner.h"
#include "worker.h"

Runner *runner_open(const Target *target)
{
    return target->kind == COMMAND ? command_runner_open(target) : worker_runner_open(target);
}

Outcome runner_run(Runner *runner, const Batch *batch, size_t from, Job job)
{
    runner->start(runner, batch, from, job);
    return runner->finish(runner);
}

bool case_is_small(const Case *c)
{
    return bytes_length(&c->pattern) + bytes_length(&c->text) <= 4 * KIB;
}

double seconds_allowed(const Job *job, const Case *c)
{
    double runs = job->whole_runs ? (double)c->pattern.run_length + (double)c->text.run_length : 0;
    return job->seconds + 300e-9 * (double)(c->pattern.size + c->text.size) + 60e-9 * runs;
}
