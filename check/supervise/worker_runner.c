/* The supervisor's side of a worker. */
#include "base/fatal.h"
#include "base/system/process.h"
#include "check/languages/c/build/sources.h"
#include "check/spec/allowed.h"
#include "check/supervise/shared_state.h"
#include "oracle/loading/load.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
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
    int socket, state_file, batch_file;
    size_t memory; /* that the worker was started with */
    bool lenient;  /* its sanitizers leave it to the child's hooks whether to go on */
    bool threaded; /* it has the runtime for calls in threads */
    SharedState *shared;
    const Batch *batch;
    size_t from;
} WorkerRunner;

/* Shared by all workers, so that what one learns of the subject holds for the others. */
static size_t memory_needed = USUAL_MEMORY;

typedef enum { READY, DIED, STALLED } WorkerState;

/* Polls are counted, not time, so that a suspended machine does not look stalled. */
static WorkerState await_worker(const WorkerRunner *r, unsigned seconds, Buffer *complaint)
{
    unsigned heartbeat = r->shared->heartbeat;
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
        silent = heartbeat == r->shared->heartbeat ? silent : 0;
        heartbeat = r->shared->heartbeat;
    }
    return STALLED;
}

static _Noreturn void die_of_worker(const char *what, Buffer *complaint, const char *advice)
{
    const char *text = buffer_text(complaint) + strspn(buffer_text(complaint), "\n");
    die("the process that runs the subject %s%s%.*s%s%s", what, *text ? ": " : "",
        (int)strcspn(text, "\n"), text, *advice ? "\n" : "", advice);
}

static Words worker_environment(const WorkerRunner *r)
{
    const Subject *subject = r->runner.subject;
    size_t memory = r->memory;
    Words environment = {0};
    /* Stacks are left as addresses, since few of them are needed as lines. */
    for (const char *const *tool = (const char *[]){"ASAN", "LSAN", "MSAN", "UBSAN", NULL}; *tool;
         tool++)
        words_add(&environment,
                  "%s_OPTIONS=symbolize=0:color=never:exitcode=%d:max_allocation_size_mb=%zu:"
                  "halt_on_error=%d%s",
                  *tool, SANITIZER_STATUS, memory / MIB, !r->lenient,
                  **tool == 'A' ? ASAN_SETTINGS : "");
    words_add(&environment,
              "TSAN_OPTIONS=symbolize=0:color=never:exitcode=%d:halt_on_error=1:"
              "atexit_sleep_ms=0:report_thread_leaks=0",
              SANITIZER_STATUS);
    /* Without a sanitizer: let freed memory count as free at once, and dirty new memory, unless that
     * would touch all of a large table. */
    words_add(&environment, "GLIBC_TUNABLES=glibc.malloc.tcache_count=0");
    words_add(&environment, "MALLOC_PERTURB_=%d", memory == USUAL_MEMORY ? 90 : 0);
    if (subject->preload)
        words_add(&environment, "LD_PRELOAD=%s",
                  r->threaded ? subject->threaded_preload : subject->preload);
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
    Words environment = worker_environment(r);
    words_add_each(&command, "/proc/self/exe " WORKER_ARGUMENT);
    int files[CHILD_FILES] = {[STDERR_FILENO] = sockets[1],
                              [WORKER_SOCKET] = sockets[1],
                              [WORKER_STATE] = r->state_file,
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
                          r->runner.subject->preload ? sanitizer_obstacle() : "");
        buffer_free(&complaint);
        if (state == READY)
            return;
    }
}

static bool goes_on_from_reports(const Subject *subject)
{
    if (subject->claims.allowed.names & (uint64_t)ALLOW_ANY_CHECK)
        return true;
    return subject->aside && subject->aside->site_count;
}

static void start(Runner *self, const Batch *batch, size_t from, BatchSettings settings)
{
    WorkerRunner *r = (WorkerRunner *)self;
    const Subject *subject = self->subject;
    SharedState *shared = r->shared;
    bool turns_lenient = !r->lenient && goes_on_from_reports(subject);
    r->lenient = r->lenient || turns_lenient;
    bool was_threaded = r->threaded;
    r->threaded = subject->threaded_library && from < batch->count &&
                  (batch_case(batch, from, NULL).terms.contract & THREADS);
    if (r->memory != memory_needed || turns_lenient || r->threaded != was_threaded)
        restart_worker(r);
    r->batch = batch;
    r->from = from;
    memset(shared, 0, offsetof(SharedState, errors) + 1);
    shared->builtin = subject->kind == BUILT_IN ? builtin_index(subject->name) : NONE;
    DESCRIBE(shared->library, "%s",
             r->threaded        ? subject->threaded_library
             : subject->library ? subject->library
                                : "");
    DESCRIBE(shared->adapter, "%s", subject->adapter ? subject->adapter : "");
    DESCRIBE(shared->symbol, "%s", subject->symbol ? subject->symbol : "");
    shared->claims = subject->claims;
    if (subject->aside)
        shared->aside = *subject->aside;
    shared->sanitized = subject->preload;
    shared->settings = settings;
    shared->memory = subject->kind == BUILT_IN ? MOST_MEMORY : r->memory;
    shared->child.seconds = LOAD_SECONDS;
    size_t offset = batch_start(batch, from);
    shared->size = batch->records.size - offset;
    for (size_t done = 0; done < shared->size;) {
        ssize_t wrote = pwrite(r->batch_file, batch->records.data + offset + done,
                               shared->size - done, (off_t)done);
        if (wrote < 0)
            die("cannot pass cases to the subject: %s", last_error());
        done += (size_t)wrote;
    }
    if (write(r->socket, "", 1) != 1)
        die("the process that runs the subject has died");
}

static bool has_stand_ins(const Subject *subject)
{
    static const char name[] = "kmpcheck_missing";
    Buffer file = {0};
    bool found = subject->kind == SOURCE && buffer_read_file(&file, subject->library) &&
                 memmem(buffer_text(&file), file.size, name, sizeof name);
    buffer_free(&file);
    return found;
}

static _Noreturn void die_unloaded(const Subject *subject, const SharedState *shared)
{
    const char *message = strstr(shared->errors, "kmpcheck: ");
    const char *undefined = strstr(shared->errors, "undefined symbol: ");
    if (undefined && subject->kind == SOURCE)
        die("%s needs more code: %sGive the source file or library that has it after --.",
            subject->name, undefined);
    /* A constructor ran into a symbol that nothing defines. */
    if ((WIFSIGNALED(shared->status) ? WTERMSIG(shared->status) == SIGSEGV
                                     : strstr(shared->errors, "Sanitizer: SEGV") != NULL) &&
        has_stand_ins(subject))
        die_of_missing_code(subject);
    message = message ? message + strlen("kmpcheck: ") : shared->errors;
    char ending[100] = "it took too long";
    struct statvfs mount;
    if (statvfs(subject->library ? subject->library : "", &mount) == 0 &&
        (mount.f_flag & ST_NOEXEC))
        die("cannot load %s: it lies in a folder that is mounted noexec", subject->name);
    if (shared->over_memory)
        DESCRIBE(ending, "it uses over %zu MiB of memory", shared->memory / MIB);
    else if (!shared->timed_out)
        describe_status(shared->status, ending, sizeof ending);
    die("cannot load %s: %.*s", subject->name, *message ? (int)strcspn(message, "\n") : 100,
        *message ? message : ending);
}

static BatchResult collect(const WorkerRunner *r, bool *needs_memory)
{
    const SharedState *shared = r->shared;
    Buffer complaint = {0};
    WorkerState state = await_worker(r, STALL_SECONDS, &complaint);
    if (state != READY)
        die_of_worker(state == DIED ? "has died" : "has stalled", &complaint, "");
    buffer_free(&complaint);
    if (shared->child.missing && shared->child.address - shared->child.missing < MISSING_SIZE &&
        r->runner.subject->kind == SOURCE)
        die_of_missing_code(r->runner.subject);
    if (r->lenient && !*shared->verdict && strstr(shared->errors, ": runtime error: "))
        die("this sanitizer runtime does not say which check failed, so none can be allowed;\n"
            "use -- -fno-sanitize=NAME");
    double unit = shared->settings.meter == METER_TIME ? 1e9 : 1;
    BatchResult result = {shared->child.passed,
                          .settings = shared->settings,
                          .seconds = shared->seconds,
                          .cost = (double)shared->child.cost / unit,
                          .busy = (double)shared->child.nanoseconds / 1e9,
                          .allocates = shared->child.allocates};
    finding_update(&result.finding, &shared->judge.finding);
    memcpy(result.observed, shared->observed, sizeof result.observed);
    size_t index = r->from + result.passed;
    *needs_memory = !shared->child.loaded &&
                    (shared->over_memory || strstr(shared->errors, "requested allocation size"));
    if (shared->child.loaded && index < r->batch->count &&
        (!shared->child.finished || result.finding.kind != NO_FINDING)) {
        Case c = batch_case(r->batch, index, NULL);
        diagnose(shared, &c, &result.finding);
        *needs_memory = result.finding.kind == TOO_BIG && case_is_small(&c);
    }
    return result;
}

static BatchResult finish(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    bool needs_memory;
    BatchResult result = collect(r, &needs_memory);
    while (needs_memory && r->memory < MOST_MEMORY) {
        memory_needed = larger(memory_needed, 4 * r->memory);
        start(self, r->batch, r->from, r->shared->settings);
        result = collect(r, &needs_memory);
    }
    if (!r->shared->child.loaded)
        die_unloaded(self->subject, r->shared);
    return result;
}

static Progress watch(Runner *self, int milliseconds)
{
    const WorkerRunner *r = (WorkerRunner *)self;
    const SharedState *shared = r->shared;
    if (poll(&(struct pollfd){r->socket, POLLIN, 0}, 1, milliseconds) <= 0)
        return RUNNING;
    bool is_well = shared->child.finished && shared->judge.finding.kind == NO_FINDING;
    return is_well && shared->child.passed < r->batch->count - r->from ? PAUSED : STOPPED;
}

static void close_runner(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    stop_worker(r);
    close(r->state_file);
    close(r->batch_file);
    munmap(r->shared, sizeof *r->shared);
    free(r);
}

Runner *worker_runner_open(const Subject *subject)
{
    WorkerRunner *r = allocate(1, sizeof *r);
    r->runner = (Runner){start, watch, finish, close_runner, subject};
    r->state_file = memfd_create("state", MFD_CLOEXEC);
    r->batch_file = memfd_create("batch", MFD_CLOEXEC);
    if (r->state_file < 0 || r->batch_file < 0 ||
        ftruncate(r->state_file, sizeof *r->shared) != 0 ||
        (r->shared = mmap(NULL, sizeof *r->shared, PROT_READ | PROT_WRITE, MAP_SHARED,
                          r->state_file, 0)) == MAP_FAILED)
        die("cannot set up a process for the subject: %s", last_error());
    return &r->runner;
}
