/* The supervisor's side of a worker. */
#include "process.h"
#include "worker.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LOAD_SECONDS = 10 };

#define ASAN_SETTINGS                                                                              \
    ":print_legend=0:leak_check_at_exit=0:verify_asan_link_order=0:"                               \
    "detect_stack_use_after_return=0:handle_abort=1:handle_sigill=1:handle_sigtrap=1:"             \
    "quarantine_size_mb=4:malloc_context_size=4:max_malloc_fill_size=1048576:"                     \
    "detect_odr_violation=0"

typedef struct {
    Runner runner;
    pid_t worker;
    int socket, batch_file;
    Desk *desk;
    const Batch *batch;
    size_t from;
} WorkerRunner;

static void start(Runner *self, const Batch *batch, size_t from, Job job)
{
    WorkerRunner *r = (WorkerRunner *)self;
    const Target *target = self->target;
    Desk *desk = r->desk;
    r->batch = batch;
    r->from = from;
    memset(desk, 0, offsetof(Desk, errors) + 1);
    desk->builtin = target->kind == BUILT_IN ? builtin_index(target->name) : NONE;
    DESCRIBE(desk->library, "%s", target->library ? target->library : "");
    DESCRIBE(desk->symbol, "%s", target->symbol ? target->symbol : "");
    desk->claims = target->claims;
    desk->sanitized = target->preload;
    desk->job = job;
    desk->child.seconds = LOAD_SECONDS;
    size_t offset = batch_start(batch, from);
    desk->size = batch->records.size - offset;
    for (size_t done = 0; done < desk->size;) {
        ssize_t wrote = pwrite(r->batch_file, batch->records.data + offset + done,
                               desk->size - done, (off_t)done);
        if (wrote < 0)
            die("cannot pass cases to the subject: %s", last_error());
        done += (size_t)wrote;
    }
    if (write(r->socket, "", 1) != 1)
        die("the process that runs the subject has died");
}

static _Noreturn void die_unloaded(const Target *target, const Desk *desk)
{
    const char *message = strstr(desk->errors, "kmpcheck: ");
    const char *undefined = strstr(desk->errors, "undefined symbol: ");
    if (undefined && target->kind == SOURCE)
        die("%s needs more code: %sGive the source file or library that has it after --.",
            target->name, undefined);
    message = message ? message + strlen("kmpcheck: ") : desk->errors;
    char ending[100] = "it took too long";
    if (!desk->timed_out)
        describe_status(desk->status, ending, sizeof ending);
    die("cannot load %s: %.*s", target->name, *message ? (int)strcspn(message, "\n") : 100,
        *message ? message : ending);
}

static Outcome finish(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    const Desk *desk = r->desk;
    char token;
    if (read(r->socket, &token, 1) != 1)
        die("the process that runs the subject has died");
    if (!desk->child.loaded)
        die_unloaded(self->target, desk);
    Outcome outcome = {desk->child.passed, desk->judge.finding, desk->seconds,
                       (double)desk->child.cost / (desk->job.meter == METER_TIME ? 1e9 : 1)};
    size_t index = r->from + outcome.passed;
    if (index < r->batch->count && (!desk->child.finished || outcome.finding.kind != NO_FAULT)) {
        Case c = batch_case(r->batch, index, NULL);
        diagnose(desk, &c, &outcome.finding);
    }
    return outcome;
}

static void close_runner(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    stop(r->worker);
    close(r->socket);
    close(r->batch_file);
    munmap(r->desk, sizeof *r->desk);
    free(r);
}

Runner *worker_runner_open(const Target *target)
{
    WorkerRunner *r = allocate(1, sizeof *r);
    r->runner = (Runner){start, finish, close_runner, target};
    int sockets[2];
    int desk_file = memfd_create("desk", MFD_CLOEXEC);
    r->batch_file = memfd_create("batch", MFD_CLOEXEC);
    if (desk_file < 0 || r->batch_file < 0 || ftruncate(desk_file, sizeof *r->desk) != 0 ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0 ||
        (r->desk = mmap(NULL, sizeof *r->desk, PROT_READ | PROT_WRITE, MAP_SHARED, desk_file, 0)) ==
            MAP_FAILED)
        die("cannot set up a process for the subject: %s", last_error());

    Words command = {0};
    Words environment = {0};
    words_add_each(&command, "/proc/self/exe " WORKER_ARGUMENT);
    /* Stacks are left as addresses, since only the last run of a finding needs its line. */
    for (const char *const *tool = (const char *[]){"ASAN", "LSAN", "MSAN", "UBSAN", NULL}; *tool;
         tool++)
        words_add(&environment,
                  "%s_OPTIONS=symbolize=0:color=never:exitcode=%d:max_allocation_size_mb=%zu%s",
                  *tool, SANITIZER_STATUS, SUBJECT_MEMORY / MIB,
                  **tool == 'A' ? ASAN_SETTINGS : "");
    /* Without a sanitizer: dirty new memory, and let freed memory count as free at once. */
    words_add_each(&environment, "MALLOC_PERTURB_=90 GLIBC_TUNABLES=glibc.malloc.tcache_count=0");
    if (target->preload)
        words_add(&environment, "LD_PRELOAD=%s", target->preload);
    fix_memory_layout();
    int files[CHILD_FILES] = {[STDERR_FILENO] = STDERR_FILENO,
                              [WORKER_SOCKET] = sockets[1],
                              [WORKER_DESK] = desk_file,
                              [WORKER_BATCH] = r->batch_file};
    r->worker = spawn(&command, &environment, files);
    r->socket = sockets[0];
    close(sockets[1]);
    close(desk_file);
    words_free(&command);
    words_free(&environment);
    return &r->runner;
}
