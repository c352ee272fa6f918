/* A worker is this program started again, with the sanitizers' runtime if the subject needs it. For
 * each batch it forks a child, which loads the subject and judges the cases, and it watches that
 * child's clock. So every batch starts from a clean state, and a dead child costs only a fork.
 * For another CPU the worker is a guest, which gets a copy of the state through wire.h. */
#ifndef CHECK_SUPERVISE_SHARED_STATE_H
#define CHECK_SUPERVISE_SHARED_STATE_H

#include "check/supervise/runner.h"

#include <limits.h>
#include <signal.h>

#define WORKER_ARGUMENT "--worker"

/* The child prints this after a report that it goes on from. */
#define WENT_ON "==kmpcheck goes on==\n"

/* And this before a stack that no sanitizer prints. */
#define STACK_FOLLOWS "==kmpcheck shows the stack==\n"

enum { SANITIZER_STATUS = 86 };
/* On the socket a NUL says "go" or "ready", and all else is the worker's standard error. For a traced build,
 * its map comes with the "go" as an open file, since a confined worker could not open that. */
enum { WORKER_SOCKET = 3, WORKER_STATE, WORKER_BATCH };

/* It changes while a worker is alive. */
typedef volatile uint32_t Pulse;

/* Shared by the supervisor, the worker and the child, so the case at hand survives any death. */
typedef struct {
    Pulse heartbeat; /* first, where a guest finds it too */

    /* From the supervisor */
    size_t builtin; /* or NONE for a library; `library` is then a guest that has it, or "" */
    char library[PATH_MAX], adapter[PATH_MAX], symbol[4096];
    char scratch[PATH_MAX]; /* "" unless it is confined */
    char traced[PATH_MAX];  /* see Setup */
    size_t companion_count;
    Claims claims;
    KnownFaults aside;
    bool sanitized;
    BatchSettings settings;
    size_t memory; /* that the child may use */
    size_t size;   /* of the batch */
    bool is_emulated;
    uint32_t features;          /* see Cpu */
    bool traps;                 /* UBSan has no other way to report */
    bool may_lack_instructions; /* that the search has a right to */
    bool tells_only_pages;      /* see Target */

    /* From the child */
    volatile struct {
        size_t passed, excused, calls;
        size_t subject; /* that is being called: see BatchResult's culprit */
        size_t marks;   /* memory that ASan may use for the arguments, not the subject's own */
        double seconds; /* allowed for the case at hand */
        bool loaded, finished, out_of_memory, was_denied;
        bool allocates, used_threads;
        bool is_tracing; /* so that its death says nothing of the subject */
        int signal;
        bool at_trap; /* the signal came from an instruction that is meant to raise it */
        bool wild;    /* its address was so far out that the signal does not tell it */
        uintptr_t address, stack_top, missing;
        uint64_t cost, nanoseconds;
    } child;
    Judge judge;
    Allocations allocations;
    char verdict[sizeof((Finding *)0)->symptom]; /* of the last report of a sanitizer, */
    uint64_t site, operation;                    /* and its place */
    uintptr_t misused;                           /* the address in that report, or 0 */
    Observed observed[MOST_OBSERVED];

    /* From the worker */
    int map;
    volatile bool pause;
    bool timed_out, over_memory;
    int status;
    double seconds;
    char errors[32 * KIB]; /* the end of what the child wrote to standard error */

    /* From the supervisor, and last since it is not cleared for each batch */
    struct {
        char library[PATH_MAX], symbol[4096];
    } companions[MOST_COMPANIONS];
} SharedState;

/* Does not return in a worker. */
void serve_if_worker(int argc, char **argv);

/* The two ends of "go". A worker first says that it is ready, and gets false once the supervisor has gone.
 * `map` is -1 if there is none. */
bool tell_worker(int socket, int map);
bool await_supervisor(int *map);

/* Forks a child that does `work` and ends, and watches it. */
void run_batch(SharedState *shared, void (*work)(SharedState *shared), Pulse *heartbeat);

/* This works in a confined guest too. */
void kill_child(pid_t child);

/* The child's part. */
_Noreturn void judge_batch(SharedState *shared, const uint8_t *records);

/* For the handler of a signal. */
void print_stack(const void *context);
bool is_trap(const siginfo_t *info);

void hear_sanitizers(SharedState *shared, void *library);

/* NULL if there is no traced build. */
BranchTest *branch_test(SharedState *shared);

/* As judge_case, while another thread makes this call and the one before it. They are repeated, so
 * that they meet. */
bool judge_together(SharedState *shared, const Subject *subject, const uint8_t *record);

/* What the child's end means. `c` is the case at hand. */
void diagnose(const SharedState *shared, const Case *c, Finding *finding);

/* Sets the finding's line to the innermost of a sanitizer's stack that is the subject's own. */
void locate(const SharedState *shared, const char *stack, Finding *finding);

/* The hex number that follows the label in the text, or 0. */
uintptr_t hex_after(const char *text, const char *label);

#endif
