/* A guest: the worker for another CPU. kmpcheck carries its sources, and compiles them when it needs one. */
#include "base/fatal.h"
#include "check/supervise/wire.h"
#include "oracle/loading/load.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    SharedState shared;
    bool has_exited;
    int exit_status;
} Guest;

static Guest *guest;
static pid_t worker;
static Batch batch;

_Noreturn void __real__exit(int status);

/* As a process exits, qemu goes through all of its pages, and with ASan's that takes 0.4 s. So a child notes
 * its status, and is killed. */
_Noreturn void __wrap__exit(int status)
{
    if (guest && getpid() != worker) {
        guest->exit_status = status;
        guest->has_exited = true;
        kill_child(getpid());
    }
    __real__exit(status);
}

static void end_as_confined(int number)
{
    (void)number;
    guest->exit_status = -SIGSYS;
    guest->has_exited = true;
    sigqueue(getpid(), SIGKILL, (union sigval){0});
}

/* The worker was confined as it started, and must itself fork. So a child can too, and only the program that
 * it would start is stopped. */
static _Noreturn void judge_as_guest(SharedState *shared)
{
    if (*shared->scratch)
        signal(SIGCHLD, end_as_confined);
    judge_batch(shared, batch.records.data);
}

static void *find_nothing(const void *text, size_t n, const void *pattern, size_t m)
{
    return n < m ? (void *)text : memchr(pattern, 0, m);
}

/* An emulator translates code when it first runs, and what a child has translated ends with it. */
static void warm_up(void)
{
    Subject subject = {.function = (AnyFunction *)find_nothing};
    Case c = {.pattern = bytes_of("ab", 2), .text = bytes_of("bbb", 3), .placement.bait = 1};
    Truth truth = truth_of(&c, EVERY_QUESTION, NULL);
    Judge judge = {0};
    judge_case(&judge, &subject, &c, &truth);
    judge_free(&judge);
    void *library = open_self_bound("libm.so.6");
    if (library)
        library_function(library, "floor");
}

static void *map_shared(size_t size, int file)
{
    int flags = file < 0 ? MAP_SHARED | MAP_ANONYMOUS : MAP_SHARED;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, file, 0);
    if (memory == MAP_FAILED)
        die("this program is for kmpcheck's own use");
    return memory;
}

int main(void)
{
    worker = getpid();
    Pulse *heartbeat = map_shared(sizeof *heartbeat, WORKER_STATE);
    close(WORKER_STATE);
    guest = map_shared(sizeof *guest, -1);
    warm_up();
    for (int map; await_supervisor(&map);) {
        memset(guest, 0, sizeof *guest);
        guest->shared.map = map;
        if (!receive_request(WORKER_BATCH, &guest->shared, &batch))
            die("the request is not in protocol %d", WIRE_PROTOCOL);
        run_batch(&guest->shared, judge_as_guest, heartbeat);
        if (guest->has_exited)
            guest->shared.status = guest->exit_status < 0 ? W_EXITCODE(0, -guest->exit_status)
                                                          : W_EXITCODE(guest->exit_status, 0);
        if (!send_reply(WORKER_BATCH, &guest->shared))
            die("cannot reply: %s", last_error());
    }
    _exit(0);
}
