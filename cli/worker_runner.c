/* The supervisor's side of a worker. */
#include "process.h"
#include "worker.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { LOAD_SECONDS = 10, START_SECONDS = 5, STALL_SECONDS = 60, POLLS_A_SECOND = 10 };
enum { MOST_STARTS = 24, MOST_STALLED_STARTS = 6, LONGEST_COMPLAINT = 2000 };

#define ASAN_SETTINGS                                                                              \
    ":print_legend=0:leak_check_at_exit=0:verify_asan_link_order=0:"                               \
    "detect_stack_use_after_return=0:handle_abort=1:handle_sigill=1:handle_sigtrap=1:"             \
    "quarantine_size_mb=4:malloc_context_size=4:max_malloc_fill_size=1048576:"                     \
    "detect_odr_violation=0"

typedef struct {
    Runner runner;
    pid_t worker;
    int socket, desk_file, batch_file;
    size_t memory; /* that the worker was started with */
    Desk *desk;
    const Batch *batch;
    size_t from;
} WorkerRunner;

/* Shared by all workers, so that what one learns of the subject holds for the others. */
static size_t memory_needed = USUAL_MEMORY;

typedef enum { READY, DIED, STALLED } WorkerState;

/* Polls are counted, not time, so that a suspended machine does not look stalled. */
static WorkerState await_worker(const WorkerRunner *r, unsigned seconds, Buffer *complaint)
{
    unsigned heartbeat = r->desk->heartbeat;
    for (unsigned silent = 0; silent < seconds * POLLS_A_SECOND; silent++) {
        struct pollfd socket = {.fd = r->socket, .events = POLLIN};
        while (poll(&socket, 1, 1000 / POLLS_A_SECOND) > 0) {
            char byte;
            /* An old ASan that cannot start prints one line for ever. */
            if (read(r->socket, &byte, 1) != 1 || complaint->size > LONGEST_COMPLAINT)
                return DIED;
            if (byte == '\0')
                return READY;
            buffer_add(complaint, &byte, 1);
        }
        silent = heartbeat == r->desk->heartbeat ? silent : 0;
        heartbeat = r->desk->heartbeat;
    }
    return STALLED;
}

static _Noreturn void die_of_worker(const char *what, Buffer *complaint, const char *advice)
{
    const char *text = buffer_text(complaint) + strspn(buffer_text(complaint), "\n");
    die("the process that runs the subject %s%s%.*s%s%s", what, *text ? ": " : "",
        (int)strcspn(text, "\n"), text, *advice ? "\n" : "", advice);
}

static Words worker_environment(const Target *target, size_t memory)
{
    Words environment = {0};
    /* Stacks are left as addresses, since only the last run of a finding needs its line. A library's
     * own UBSan may have been built to carry on, which would go unseen. */
    for (const char *const *tool = (const char *[]){"ASAN", "LSAN", "MSAN", "UBSAN", NULL}; *tool;
         tool++)
        words_add(&environment,
                  "%s_OPTIONS=symbolize=0:color=never:exitcode=%d:max_allocation_size_mb=%zu%s%s",
                  *tool, SANITIZER_STATUS, memory / MIB, **tool == 'A' ? ASAN_SETTINGS : "",
                  target->kind == LIBRARY ? ":halt_on_error=1" : "");
    /* Without a sanitizer: let freed memory count as free at once, and dirty new memory, unless that
     * would touch all of a large table. */
    words_add(&environment, "GLIBC_TUNABLES=glibc.malloc.tcache_count=0");
    words_add(&environment, "MALLOC_PERTURB_=%d", memory == USUAL_MEMORY ? 90 : 0);
    if (target->preload)
        words_add(&environment, "LD_PRELOAD=%s", target->preload);
    return environment;
}

static void stop_worker(WorkerRunner *r)
{
    if (r->worker) {
        stop(r->worker);
        close(r->socket);
    }
    r->worker = 0;
}

static void spawn_worker(WorkerRunner *r)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        die("cannot set up a process for the subject: %s", last_error());
    Words command = {0};
    Words environment = worker_environment(r->runner.target, r->memory);
    words_add_each(&command, "/proc/self/exe " WORKER_ARGUMENT);
    int files[CHILD_FILES] = {[STDERR_FILENO] = sockets[1],
                              [WORKER_SOCKET] = sockets[1],
                              [WORKER_DESK] = r->desk_file,
                              [WORKER_BATCH] = r->batch_file};
    r->worker = spawn(&command, &environment, files);
    r->socket = sockets[0];
    close(sockets[1]);
    words_free(&command);
    words_free(&environment);
}

/* Where addresses cannot be fixed, an old ASan crashes or spins on some of them, so it gets others. */
static void restart_worker(WorkerRunner *r)
{
    r->memory = memory_needed;
    fix_memory_layout();
    for (unsigned starts = 1, stalls = 0;; starts++) {
        Buffer complaint = {0};
        stop_worker(r);
        spawn_worker(r);
        WorkerState state = await_worker(r, START_SECONDS, &complaint);
        stalls += state == STALLED;
        if (state != READY && (starts == MOST_STARTS || stalls == MOST_STALLED_STARTS))
            die_of_worker("does not start", &complaint,
                          r->runner.target->preload ? sanitizer_obstacle() : "");
        buffer_free(&complaint);
        if (state == READY)
            return;
    }
}

static void start(Runner *self, const Batch *batch, size_t from, Job job)
{
    WorkerRunner *r = (WorkerRunner *)self;
    const Target *target = self->target;
    Desk *desk = r->desk;
    if (r->memory != memory_needed)
        restart_worker(r);
    r->batch = batch;
    r->from = from;
    memset(desk, 0, offsetof(Desk, errors) + 1);
    desk->builtin = target->kind == BUILT_IN ? builtin_index(target->name) : NONE;
    DESCRIBE(desk->library, "%s", target->library ? target->library : "");
    DESCRIBE(desk->symbol, "%s", target->symbol ? target->symbol : "");
    desk->claims = target->claims;
    desk->sanitized = target->preload;
    desk->job = job;
    desk->memory = target->kind == BUILT_IN ? MOST_MEMORY : r->memory;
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
    struct statvfs mount;
    if (statvfs(target->library ? target->library : "", &mount) == 0 && (mount.f_flag & ST_NOEXEC))
        die("cannot load %s: it lies in a folder that is mounted noexec", target->name);
    if (desk->over_memory)
        DESCRIBE(ending, "it uses over %zu MiB of memory", desk->memory / MIB);
    else if (!desk->timed_out)
        describe_status(desk->status, ending, sizeof ending);
    die("cannot load %s: %.*s", target->name, *message ? (int)strcspn(message, "\n") : 100,
        *message ? message : ending);
}

static Outcome collect(const WorkerRunner *r, bool *needs_memory)
{
    const Desk *desk = r->desk;
    Buffer complaint = {0};
    WorkerState state = await_worker(r, STALL_SECONDS, &complaint);
    if (state != READY)
        die_of_worker(state == DIED ? "has died" : "has stalled", &complaint, "");
    buffer_free(&complaint);
    Outcome outcome = {desk->child.passed, desk->judge.finding, desk->seconds,
                       (double)desk->child.cost / (desk->job.meter == METER_TIME ? 1e9 : 1),
                       (double)desk->child.nanoseconds / 1e9};
    size_t index = r->from + outcome.passed;
    *needs_memory = !desk->child.loaded &&
                    (desk->over_memory || strstr(desk->errors, "requested allocation size"));
    if (desk->child.loaded && index < r->batch->count &&
        (!desk->child.finished || outcome.finding.kind != NO_FAULT)) {
        Case c = batch_case(r->batch, index, NULL);
        diagnose(desk, &c, &outcome.finding);
        *needs_memory = outcome.finding.kind == TOO_BIG && case_is_small(&c);
    }
    return outcome;
}

static Outcome finish(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    bool needs_memory;
    Outcome outcome = collect(r, &needs_memory);
    while (needs_memory && r->memory < MOST_MEMORY) {
        memory_needed = larger(memory_needed, 4 * r->memory);
        start(self, r->batch, r->from, r->desk->job);
        outcome = collect(r, &needs_memory);
    }
    if (!r->desk->child.loaded)
        die_unloaded(self->target, r->desk);
    return outcome;
}

static void close_runner(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    stop_worker(r);
    close(r->desk_file);
    close(r->batch_file);
    munmap(r->desk, sizeof *r->desk);
    free(r);
}

Runner *worker_runner_open(const Target *target)
{
    WorkerRunner *r = allocate(1, sizeof *r);
    r->runner = (Runner){start, finish, close_runner, target};
    r->desk_file = memfd_create("desk", MFD_CLOEXEC);
    r->batch_file = memfd_create("batch", MFD_CLOEXEC);
    if (r->desk_file < 0 || r->batch_file < 0 || ftruncate(r->desk_file, sizeof *r->desk) != 0 ||
        (r->desk = mmap(NULL, sizeof *r->desk, PROT_READ | PROT_WRITE, MAP_SHARED, r->desk_file,
                        0)) == MAP_FAILED)
        die("cannot set up a process for the subject: %s", last_error());
    return &r->runner;
}
