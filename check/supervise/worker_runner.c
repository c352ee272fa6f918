/* The supervisor's side of a worker. */
#include "base/system/process.h"
#include "check/spec/allowed.h"
#include "check/supervise/wire.h"
#include "oracle/loading/load.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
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
    size_t memory;    /* that the worker was started with */
    bool lenient;     /* its sanitizers leave it to the child's hooks whether to go on */
    bool threaded;    /* it has the runtime for calls in threads */
    bool tracks;      /* it has MemorySanitizer's */
    Program tracking; /* the build for that */
    Buffer complaint; /* what it wrote while it was last waited for */
    SharedState *shared;
    Setup setup;
    const Batch *batch;
    size_t from;
} WorkerRunner;

typedef enum { READY, DIED, STALLED } WorkerState;

/* Polls are counted, not time, so that a suspended machine does not look stalled. */
static WorkerState await_worker(WorkerRunner *r, unsigned seconds)
{
    buffer_cut(&r->complaint, 0);
    uint32_t heartbeat = r->shared->heartbeat;
    for (unsigned silent = 0; silent < seconds * POLLS_A_SECOND; silent++) {
        struct pollfd socket = {.fd = r->socket, .events = POLLIN};
        while (poll(&socket, 1, 1000 / POLLS_A_SECOND) > 0) {
            char byte;
            /* An old ASan that cannot start prints one line for ever. */
            if (read(r->socket, &byte, 1) != 1 || r->complaint.size > LONGEST_COMPLAINT)
                return DIED;
            if (byte == '\0')
                return READY;
            buffer_add(&r->complaint, &byte, 1);
        }
        silent = heartbeat == r->shared->heartbeat ? silent : 0;
        heartbeat = r->shared->heartbeat;
    }
    return STALLED;
}

static bool refuse_for_worker(WorkerRunner *r, const char *what, const char *advice)
{
    const char *text = buffer_text(&r->complaint) + strspn(buffer_text(&r->complaint), "\n");
    return refuse("the process that runs the subject %s%s%.*s%s%s", what, *text ? ": " : "",
                  (int)strcspn(text, "\n"), text, *advice ? "\n" : "", advice);
}

static Words worker_environment(const WorkerRunner *r)
{
    const Program *program = r->setup.program;
    Words environment = {0};
    /* Stacks are left as addresses, since few of them are needed as lines. */
    Words tools = words_of("ASAN LSAN UBSAN");
    EACH_WORD (tool, &tools)
        words_add(&environment,
                  "%s_OPTIONS=symbolize=0:color=never:exitcode=%d:max_allocation_size_mb=%zu:"
                  "halt_on_error=%d%s%s",
                  tool, SANITIZER_STATUS, r->memory / MIB, !r->lenient,
                  program->cpu.is_emulated ? ":detect_leaks=0" : "",
                  *tool == 'A' ? ASAN_SETTINGS : "");
    /* It would check all that memcmp is given, though that may stop at the first byte. */
    words_add(&environment,
              "MSAN_OPTIONS=symbolize=0:color=never:exitcode=%d:max_allocation_size_mb=%zu:"
              "strict_memcmp=0",
              SANITIZER_STATUS, r->memory / MIB);
    words_add(&environment,
              "TSAN_OPTIONS=symbolize=0:color=never:exitcode=%d:halt_on_error=1:"
              "atexit_sleep_ms=0:report_thread_leaks=0",
              SANITIZER_STATUS);
    /* Without a sanitizer: let freed memory count as free at once, and dirty new memory, unless that
     * would touch all of a large table. */
    words_add(&environment, "GLIBC_TUNABLES=glibc.malloc.tcache_count=0");
    words_add(&environment, "MALLOC_PERTURB_=%d", r->memory == USUAL_MEMORY ? 90 : 0);
    if (program->preload && !program->cpu.guest)
        words_add(&environment, "LD_PRELOAD=%s",
                  r->threaded ? program->threaded_preload : program->preload);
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

/* Any other runtime has an allocator of its own, and reserves vast memory. */
static bool preloads_more_than_ubsan(const Program *program)
{
    return program->preload && !strstr(program->preload, "ubsan");
}

/* An emulator would itself obey LD_PRELOAD, so a guest's loader is told. */
static pid_t spawn_guest(const Program *program, const Words *environment,
                         const int files[CHILD_FILES])
{
    const Cpu *cpu = &program->cpu;
    if (cpu->is_emulated && cpu->target->emulated != ASAN_AND_UBSAN &&
        preloads_more_than_ubsan(program))
        refuse("%s needs a sanitizer's runtime that cannot run under %s", program->name,
               cpu->target->emulator);
    Words command = words_copy(&cpu->launcher);
    if (program->preload)
        ADD_WORDS(&command, "--preload", program->preload);
    ADD_WORDS(&command, program->cpu.guest);
    Confinement confinement = {program->scratch, .may_fork = true};
    return spawn_confined(confinement, &command, environment, files);
}

static bool spawn_worker(WorkerRunner *r)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return refuse("cannot set up a process for the subject: %s", last_error());
    const Program *program = r->setup.program;
    Words command = WORDS(program->worker ? program->worker : "/proc/self/exe", WORKER_ARGUMENT);
    Words environment = worker_environment(r);
    int files[CHILD_FILES] = {[STDERR_FILENO] = sockets[1],
                              [WORKER_SOCKET] = sockets[1],
                              [WORKER_STATE] = r->state_file,
                              [WORKER_BATCH] = r->batch_file};
    r->worker = program->cpu.guest ? spawn_guest(program, &environment, files)
                                   : spawn(&command, &environment, files);
    r->socket = sockets[0];
    close(sockets[1]);
    if (!r->worker)
        close(r->socket);
    return r->worker;
}

/* Where addresses cannot be fixed, an old ASan crashes or spins on some of them, so it gets others. */
static bool restart_worker(WorkerRunner *r)
{
    r->memory = *r->setup.program->memory;
    fix_memory_layout();
    for (unsigned starts = 0, stalls = 0; starts < MOST_STARTS && stalls < MOST_STALLED_STARTS;
         starts++) {
        stop_worker(r);
        if (!spawn_worker(r))
            return false;
        WorkerState state =
            await_worker(r, START_SECONDS * patience_if(r->setup.program->cpu.is_emulated));
        if (state == READY)
            return true;
        stalls += state == STALLED;
        /* It chooses its own addresses, and would fail in the same way. */
        if (r->setup.program->cpu.is_emulated)
            return refuse_for_worker(r, "does not start", "");
    }
    return refuse_for_worker(r, "does not start",
                             r->setup.program->preload ? sanitizer_obstacle() : "");
}

static bool goes_on_from_reports(const Setup *setup)
{
    if (setup->claims.allowed.names & (uint64_t)ALLOW_ANY_CHECK)
        return true;
    return setup->aside && setup->aside->site_count;
}

/* A worker is started again if the batch needs another environment. */
static bool ready_worker(WorkerRunner *r)
{
    const Program *program = r->setup.program;
    bool turns_lenient = !r->lenient && goes_on_from_reports(&r->setup);
    r->lenient = r->lenient || turns_lenient;
    bool was_threaded = r->threaded;
    r->threaded = program->threaded_library && r->from < r->batch->count &&
                  (batch_case(r->batch, r->from, NULL).terms.contract & THREADS);
    bool has_other_runtime = r->threaded != was_threaded || r->tracks != (program->worker != NULL);
    r->tracks = program->worker;
    if (!r->worker || r->memory < *program->memory || turns_lenient || has_other_runtime)
        return restart_worker(r);
    return true;
}

static void describe_batch(const WorkerRunner *r, BatchSettings settings)
{
    const Program *program = r->setup.program;
    SharedState *shared = r->shared;
    memset(shared, 0, offsetof(SharedState, errors) + 1);
    shared->builtin = program->library ? NONE : builtin_index(program->symbol);
    if (!program->library && program->cpu.guest)
        DESCRIBE(shared->library, "%s", program->cpu.guest);
    if (program->library)
        DESCRIBE(shared->library, "%s", r->threaded ? program->threaded_library : program->library);
    if (program->adapter)
        DESCRIBE(shared->adapter, "%s", program->adapter);
    if (program->scratch)
        DESCRIBE(shared->scratch, "%s", program->scratch);
    if (r->setup.traced)
        DESCRIBE(shared->traced, "%s", r->setup.traced);
    DESCRIBE(shared->symbol, "%s", program->symbol);
    shared->companion_count = program->companions.count / 2;
    for (size_t i = 0; i < shared->companion_count; i++) {
        DESCRIBE(shared->companions[i].library, "%s", program->companions.list[2 * i]);
        DESCRIBE(shared->companions[i].symbol, "%s", program->companions.list[2 * i + 1]);
    }
    shared->claims = r->setup.claims;
    if (r->setup.aside)
        shared->aside = *r->setup.aside;
    shared->sanitized = preloads_more_than_ubsan(program);
    shared->is_emulated = program->cpu.is_emulated;
    shared->features = program->cpu.features;
    shared->traps = program->cpu.guest && program->cpu.sanitizers == UBSAN_TRAPS;
    shared->may_lack_instructions = program->cpu.is_emulated && !program->cpu.has_all_it_may_use;
    shared->tells_only_pages = program->cpu.target && program->cpu.target->tells_only_pages;
    shared->settings = settings;
    shared->memory = program->library ? r->memory : MOST_MEMORY;
    shared->child.seconds = LOAD_SECONDS;
    shared->size = r->batch->records.size - batch_start(r->batch, r->from);
}

/* Not sparse, since a write to it would then kill the subject on a full disk. -1 if it refuses the task. */
static int open_map(const Program *program)
{
    struct stat code;
    int file = open(program->trace, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file >= 0 && stat(program->library, &code) == 0 &&
        posix_fallocate(file, 0, code.st_size) == 0)
        return file;
    close(file);
    refuse("cannot keep the record of coverage beside %s; make room there, or set TMPDIR",
           program->library);
    return -1;
}

static bool send_batch(const WorkerRunner *r)
{
    size_t offset = batch_start(r->batch, r->from);
    bool is_sent =
        r->setup.program->cpu.guest
            ? send_request(r->batch_file, r->shared, r->batch, r->from)
            : write_at_start(r->batch_file, r->batch->records.data + offset, r->shared->size);
    if (!is_sent)
        return refuse("cannot pass cases to the subject: %s", last_error());
    int map = r->shared->settings.first_stamp ? open_map(r->setup.program) : -1;
    if (!refusal() && !tell_worker(r->socket, map))
        refuse("the process that runs the subject has died");
    if (map >= 0)
        close(map);
    return !refusal();
}

/* A batch runs under MemorySanitizer if its first case asks for that. */
static void choose_build(WorkerRunner *r)
{
    const Setup *setup = &r->setup;
    bool is_asked =
        r->from < r->batch->count && batch_case(r->batch, r->from, NULL).placement.tracks_unset;
    if (!is_asked || (setup->claims.allowed.names & ALLOW_UNINITIALIZED) || refusal())
        return;
    if (build_other(setup->program, TRACKING_UNSET, &setup->claims, &r->tracking))
        r->setup.program = &r->tracking;
    take_refusal();
}

static void start(Runner *self, const Setup *setup, const Batch *batch, size_t from,
                  BatchSettings settings)
{
    WorkerRunner *r = (WorkerRunner *)self;
    r->setup = *setup;
    r->batch = batch;
    r->from = from;
    choose_build(r);
    if (refusal() || !ready_worker(r))
        return;
    describe_batch(r, settings);
    send_batch(r);
}

static bool has_crashed(const SharedState *shared)
{
    if (WIFSIGNALED(shared->status))
        return WTERMSIG(shared->status) == SIGSEGV;
    return strstr(shared->errors, "Sanitizer: SEGV");
}

static bool refuse_unloaded(const Program *program, const SharedState *shared)
{
    const char *undefined = strstr(shared->errors, "undefined symbol: ");
    /* A constructor may run into a stand-in. */
    if (program->builder && (undefined || (program->has_stand_ins && has_crashed(shared)))) {
        program->builder->refuse_incomplete(program->builder, undefined);
        return false;
    }
    struct statvfs mount;
    if (program->library && statvfs(program->library, &mount) == 0 && (mount.f_flag & ST_NOEXEC))
        return refuse("cannot load %s: it lies in a folder that is mounted noexec", program->name);
    const char *message = strstr(shared->errors, "kmpcheck: ");
    message = message ? message + strlen("kmpcheck: ") : shared->errors;
    if (*message)
        return refuse("cannot load %s: %.*s", program->name, (int)strcspn(message, "\n"), message);
    if (shared->over_memory)
        return refuse("cannot load %s: it uses over %zu MiB of memory", program->name,
                      shared->memory / MIB);
    return refuse("cannot load %s: %s", program->name,
                  shared->timed_out ? "it took too long" : status_in_words(shared->status));
}

static bool has_met_missing_code(const SharedState *shared)
{
    return shared->child.missing && shared->child.address - shared->child.missing < MISSING_SIZE;
}

/* All that follows a failed allocation is an error path. */
static bool is_on_error_path(const WorkerRunner *r)
{
    const SharedState *shared = r->shared;
    bool is_handler = shared->child.address - shared->child.missing == MISSING_HANDLER;
    return r->setup.survives_missing_code && (is_handler || shared->judge.refused);
}

static bool has_passed(const SharedState *shared)
{
    return shared->child.finished && shared->judge.finding.kind == NO_FINDING;
}

/* Whether the state says how the batch went. */
static bool has_reply(const WorkerRunner *r)
{
    return !r->setup.program->cpu.guest || receive_reply(r->batch_file, r->shared);
}

/* False if its end says nothing of the search. */
static bool await_batch(WorkerRunner *r)
{
    const SharedState *shared = r->shared;
    Builder *builder = r->setup.program->builder;
    WorkerState state = await_worker(r, STALL_SECONDS);
    if (state != READY)
        refuse_for_worker(r, state == DIED ? "has died" : "has stalled", "");
    else if (!has_reply(r))
        refuse_for_worker(r, "gave no reply", "");
    else if (!require_unhindered(r->setup.program, "", shared->status))
        return false;
    else if (shared->child.was_denied && !has_passed(shared))
        refuse_for_reaching_out();
    else if (builder && has_met_missing_code(shared) && !is_on_error_path(r))
        builder->refuse_incomplete(builder, NULL);
    else if (r->lenient && !*shared->verdict && strstr(shared->errors, ": runtime error: "))
        refuse("this sanitizer runtime does not say which check failed, so none can be allowed;\n"
               "use -- -fno-sanitize=NAME");
    return !refusal();
}

static BatchResult collect(const WorkerRunner *r, bool *needs_memory)
{
    const SharedState *shared = r->shared;
    double second = 1e9 * patience_if(shared->is_emulated);
    double unit = shared->settings.meter == METER_TIME ? second : 1;
    BatchResult result = {shared->child.passed,
                          .settings = shared->settings,
                          .culprit = shared->child.subject,
                          .excused = shared->child.excused,
                          .seconds = shared->seconds,
                          .cost = (double)shared->child.cost / unit,
                          .busy = (double)shared->child.nanoseconds / second,
                          .allocates = shared->child.allocates};
    if (shared->child.is_tracing) {
        *needs_memory = false;
        result.passed++;
        result.excused++;
        return result;
    }
    finding_update(&result.finding, &shared->judge.finding);
    memcpy(result.observed, shared->observed, sizeof result.observed);
    size_t index = r->from + result.passed;
    *needs_memory = !shared->child.loaded &&
                    (shared->over_memory || strstr(shared->errors, "requested allocation size"));
    if (shared->child.loaded && index < r->batch->count &&
        (!shared->child.finished || result.finding.kind != NO_FINDING)) {
        Case c = batch_case(r->batch, index, NULL);
        if (has_met_missing_code(shared))
            result.finding =
                (Finding){NO_CODE, .site = shared->judge.refused ? shared->allocations.site : 0};
        else
            diagnose(shared, &c, &result.finding);
        *needs_memory = result.finding.kind == TOO_BIG && case_is_small(&c);
    }
    return result;
}

static BatchResult finish(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    while (!refusal() && await_batch(r)) {
        bool needs_memory;
        BatchResult result = collect(r, &needs_memory);
        if (needs_memory && r->memory < MOST_MEMORY) {
            *r->setup.program->memory = larger(*r->setup.program->memory, 4 * r->memory);
            start(self, &r->setup, r->batch, r->from, r->shared->settings);
        } else if (r->shared->child.loaded) {
            return result;
        } else {
            refuse_unloaded(r->setup.program, r->shared);
        }
    }
    return (BatchResult){.finding.kind = NOT_RUN};
}

static Progress watch(Runner *self, int milliseconds)
{
    const WorkerRunner *r = (WorkerRunner *)self;
    const SharedState *shared = r->shared;
    if (refusal())
        return STOPPED;
    if (poll(&(struct pollfd){r->socket, POLLIN, 0}, 1, milliseconds) <= 0)
        return RUNNING;
    if (!has_reply(r))
        return STOPPED;
    bool has_more = shared->child.passed < r->batch->count - r->from;
    return has_passed(shared) && has_more ? PAUSED : STOPPED;
}

static void close_runner(Runner *self)
{
    WorkerRunner *r = (WorkerRunner *)self;
    stop_worker(r);
    close(r->state_file);
    close(r->batch_file);
    if (r->shared != MAP_FAILED)
        munmap(r->shared, sizeof *r->shared);
    buffer_free(&r->complaint);
    free(r);
}

Runner *worker_runner_open(void)
{
    WorkerRunner *r = allocate(1, sizeof *r);
    r->runner = (Runner){start, watch, finish, close_runner};
    r->state_file = memfd_create("state", MFD_CLOEXEC);
    r->batch_file = memfd_create("batch", MFD_CLOEXEC);
    r->shared = MAP_FAILED;
    if (r->state_file >= 0 && r->batch_file >= 0 &&
        ftruncate(r->state_file, sizeof *r->shared) == 0)
        r->shared =
            mmap(NULL, sizeof *r->shared, PROT_READ | PROT_WRITE, MAP_SHARED, r->state_file, 0);
    if (r->shared == MAP_FAILED)
        refuse("cannot set up a process for the subject: %s", last_error());
    return &r->runner;
}
