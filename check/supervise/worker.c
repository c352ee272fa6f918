/* The worker on this machine's own CPU. It shares its state and its batches with the supervisor as they are. */
#include "check/supervise/shared_state.h"

#include "base/fatal.h"
#include "base/system/confine.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static _Noreturn void judge_shared_batch(SharedState *shared)
{
    const uint8_t *records =
        mmap(NULL, shared->size + 1, PROT_READ, MAP_SHARED | MAP_POPULATE, WORKER_BATCH, 0);
    if (records == MAP_FAILED)
        die("cannot map a batch of cases");
    if (*shared->scratch && !confine(shared->scratch))
        die("cannot confine it: %s", last_error());
    judge_batch(shared, records);
}

void serve_if_worker(int argc, char **argv)
{
    if (argc != 2 || strcmp(argv[1], WORKER_ARGUMENT) != 0)
        return;
    SharedState *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, WORKER_STATE, 0);
    if (shared == MAP_FAILED)
        die("%s is for kmpcheck's own use", WORKER_ARGUMENT);
    close(WORKER_STATE);
    unsetenv("LD_PRELOAD");
    while (await_supervisor(&shared->map))
        run_batch(shared, judge_shared_batch, &shared->heartbeat);
    _exit(0);
}
