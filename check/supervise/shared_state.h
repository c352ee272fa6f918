/* A worker is this program started again, with the sanitizers' runtime if the subject needs it. For
 * each batch it forks a child, which loads the subject and judges the cases, and it watches that
 * child's clock. So every batch starts from a clean state, and a dead child costs only a fork. */
#ifndef CHECK_SUPERVISE_SHARED_STATE_H
#define CHECK_SUPERVISE_SHARED_STATE_H

#include "check/supervise/runner.h"
#include "oracle/judge.h"

#include <limits.h>

#define WORKER_ARGUMENT "--worker"

enum { SANITIZER_STATUS = 86 };
/* On the socket a NUL says "go" or "ready", and all else is the worker's standard error. */
enum { WORKER_SOCKET = 3, WORKER_STATE, WORKER_BATCH };

/* Shared by the supervisor, the worker and the child, so the case at hand survives any death. */
typedef struct {
    /* From the supervisor */
    size_t builtin; /* or NONE for a library */
    char library[PATH_MAX], adapter[PATH_MAX], symbol[4096];
    Claims claims;
    bool sanitized;
    BatchSettings settings;
    size_t memory; /* that the child may use */
    size_t size;   /* of the batch */

    /* From the child */
    volatile struct {
        size_t passed, calls;
        size_t marks;   /* memory that ASan may use for the arguments, not the subject's own */
        double seconds; /* allowed for the case at hand */
        bool loaded, finished, out_of_memory;
        int signal;
        uintptr_t address, stack_top, missing;
        uint64_t cost, nanoseconds;
    } child;
    Judge judge;
    Observed observed[MOST_OBSERVED];

    /* From the worker */
    volatile bool pause;
    volatile unsigned heartbeat;
    bool timed_out, over_memory;
    int status;
    double seconds;
    char errors[32 * KIB]; /* the end of what the child wrote to standard error */
} SharedState;

/* Does not return in a worker. */
void serve_if_worker(int argc, char **argv);

/* The child's part. */
_Noreturn void judge_batch(SharedState *shared);

/* What the child's end means. `c` is the case at hand. */
void diagnose(const SharedState *shared, const Case *c, Finding *finding);

#endif
