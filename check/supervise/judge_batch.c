/* The process in which the subject runs: judges a batch, and looks for leaks. */
#include "base/fatal.h"
#include "check/spec/allowed.h"
#include "check/supervise/cpu_features.h"
#include "check/supervise/shared_state.h"
#include "check/supervise/trace.h"
#include "oracle/loading/load.h"

#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));
int __lsan_do_recoverable_leak_check(void) __attribute__((weak));

#define REPORT_SECONDS 20.0

/* No cache needs so much for two calls that come again and again. */
#define LARGEST_CACHE (128 * MIB)

uint32_t kmpcheck_cpu_features;

static const int deadly_signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
static struct sigaction earlier_handlers[COUNT_OF(deadly_signals)];
static SharedState *signal_state;
static bool memory_is_limited;
static void *library; /* NULL for a built-in */
static Subject companions[MOST_COMPANIONS];
static uint32_t *trace_map;
static size_t trace_slots;

/* A library that was refused memory may answer, abort or exit as it sees fit. A thread that
 * gets no stack is refused with EAGAIN. */
static void note_errno(void)
{
    signal_state->child.out_of_memory =
        !signal_state->judge.refused && (errno == ENOMEM || (errno == EAGAIN && memory_is_limited));
    if (*signal_state->scratch && errno == EACCES)
        signal_state->child.was_denied = true;
}

static void show_stack(int number, siginfo_t *info, void *context)
{
    size_t i = 0;
    while (deadly_signals[i] != number)
        i++;
    /* A sanitizer's handler also says what it knows of the address, which takes long under an emulator. */
    if (signal_state->sanitized && !signal_state->is_emulated &&
        (earlier_handlers[i].sa_flags & SA_SIGINFO))
        earlier_handlers[i].sa_sigaction(number, info, context);
    else
        print_stack(context);
}

static void note_signal(int number, siginfo_t *info, void *context)
{
    SharedState *shared = signal_state;
    if (!shared->child.signal) {
        note_errno();
        shared->child.signal = number;
        shared->child.address = info->si_code > 0 ? (uintptr_t)info->si_addr : 0;
        shared->child.wild = info->si_code == SI_KERNEL;
        shared->child.seconds += REPORT_SECONDS;
        shared->child.at_trap = is_trap(info);
        bool gives_up = shared->judge.refused && number == SIGABRT;
        if (shared->settings.describe && !gives_up)
            show_stack(number, info, context);
    }
    _exit(1);
}

static void catch_signals(SharedState *shared)
{
    static uint8_t spare_stack[256 * KIB];
    signal_state = shared;
    memory_is_limited = memory_limit();
    atexit(note_errno);
    sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    struct sigaction action = {.sa_sigaction = note_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(deadly_signals); i++)
        sigaction(deadly_signals[i], &action, &earlier_handlers[i]);
    shared->child.stack_top = (uintptr_t)__builtin_frame_address(0);
}

static uint64_t cpu_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static size_t heap_in_use(void)
{
    if (__sanitizer_get_current_allocated_bytes)
        return __sanitizer_get_current_allocated_bytes();
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static void load(SharedState *shared, Subject *subject)
{
    if (shared->sanitized && !__sanitizer_get_current_allocated_bytes)
        die("the sanitizers' runtime did not load");
    shared->judge.whole_runs = shared->settings.whole_runs;
    shared->judge.lead = shared->aside.lead;
    shared->judge.inert = shared->aside.inert;
    shared->allocations.spared = shared->settings.spared;
    shared->judge.meter = shared->settings.meter == METER_TIME ? cpu_nanoseconds : NULL;
    if (shared->builtin != NONE) {
        builtin_at(shared->builtin, subject);
        return;
    }
    const char *adapter = shared->adapter[0] ? shared->adapter : NULL;
    library = subject_load(subject, shared->library, adapter, shared->symbol, shared->claims);
    shared->child.missing = (uintptr_t)dlsym(library, "kmpcheck_missing");
    if (shared->settings.meter == METER_WORK)
        shared->judge.meter = (uint64_t(*)(void))library_function(library, "kmpcheck_work");
    hear_sanitizers(shared, library);
    for (size_t i = 0; i < shared->companion_count; i++)
        subject_load(&companions[i], shared->companions[i].library, NULL,
                     shared->companions[i].symbol, shared->claims);
}

static void map_trace(int file)
{
    struct stat status;
    void *map = MAP_FAILED;
    if (fstat(file, &status) == 0)
        map = mmap(NULL, (size_t)status.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (map == MAP_FAILED)
        die("cannot map the record of coverage: %s", last_error());
    close(file);
    trace_map = map;
    trace_slots = TRACE_SLOT(status.st_size);
}

static void stamp_next_case(const SharedState *shared)
{
    static TraceFunction *trace;
    if (!trace)
        trace = (TraceFunction *)library_function(library, "kmpcheck_trace");
    if (!trace)
        die("the traced build does not export its tracer");
    trace(trace_map, trace_slots, shared->settings.first_stamp + (uint32_t)shared->child.passed);
}

/* Until a case asks for it, the subject calls its allocator with nothing in between. */
static void arm_allocations(SharedState *shared, const Case *c)
{
    static bool watched;
    if (c->placement.failed_allocation && library && !watched) {
        shared->child.allocates = watch_allocations(library, &shared->allocations, &shared->judge);
        watched = true;
    }
    shared->allocations.failing = c->placement.failed_allocation;
    shared->allocations.made = 0;
}

static bool judge_each(SharedState *shared, const Subject *subject, const Case *c,
                       const Truth *truth)
{
    for (size_t i = 0; i <= shared->companion_count; i++) {
        shared->child.subject = i;
        shared->child.calls += i > 0;
        if (!judge_case(&shared->judge, i ? &companions[i - 1] : subject, c, truth))
            return false;
    }
    return true;
}

static bool judge_record(SharedState *shared, const Subject *subject, const uint8_t *record)
{
    Case c;
    Truth truth;
    batch_read(record, &c, &truth);
    /* One batch of vectors goes to every built-in, and their limits differ. */
    if (shared->builtin != NONE && !claims_cover(&subject->claims, &c))
        return true;
    shared->child.seconds = seconds_allowed(&shared->settings, &c);
    /* ASan reads its marks for all of a huge argument, and some kernels give a page to what is read. */
    size_t marks =
        (bytes_length(&c.pattern) + bytes_length(&c.text)) / 4 * unit_size(c.terms.contract);
    if (shared->sanitized)
        shared->child.marks = larger(shared->child.marks, marks);
    /* An emulator has a table of all pages that were ever mapped, which only a new process is rid of. */
    if (shared->is_emulated && case_is_huge(&c)) {
        shared->child.marks =
            larger(shared->child.marks, shared->sanitized ? 2 * marks : marks / 16);
        shared->pause = shared->settings.slice > 0;
    }
    shared->child.calls++;
    arm_allocations(shared, &c);
    errno = 0;
    bool together = c.terms.contract & THREADS;
    bool right = together ? judge_together(shared, subject, record)
                          : judge_each(shared, subject, &c, &truth);
    shared->child.used_threads = together;
    note_errno();
    if (!shared->settings.observe) {
        BranchTest *runs = together ? NULL : branch_test(shared);
        bool is_known = !right && excuse(&shared->aside, &c, &truth, runs, &shared->judge.finding);
        shared->child.excused += is_known;
        return right || is_known;
    }
    if (shared->child.passed < MOST_OBSERVED)
        shared->observed[shared->child.passed] = observed_of(&shared->judge.reply);
    if (shared->judge.finding.kind == WRONG_ANSWER)
        shared->judge.finding = (Finding){0};
    return shared->judge.finding.kind == NO_FINDING;
}

static bool is_all_reachable(SharedState *shared)
{
    shared->child.seconds = REPORT_SECONDS;
    return __lsan_do_recoverable_leak_check && !__lsan_do_recoverable_leak_check();
}

/* A cache stops growing when the same calls come again, and a leak does not. The call before takes
 * part, since a cache may leak only when it is replaced. */
static bool holds_steady(SharedState *shared, const Subject *subject, const uint8_t *previous,
                         const uint8_t *record, size_t *heap)
{
    size_t growth = 0;
    size_t size = (size_t)(record - (previous ? previous : record)) +
                  batch_read(record, &(Case){0}, &(Truth){0});
    size_t first_heap = *heap;
    bool may_be_cache = false;
    for (size_t round = 0; round < leak_rounds(0); round++) {
        if (may_be_cache && *heap > first_heap + LARGEST_CACHE)
            break;
        /* Costly rounds end early, unless what has grown is still in use. */
        if (!may_be_cache && round >= leak_rounds(larger(size, growth))) {
            may_be_cache = is_all_reachable(shared);
            if (!may_be_cache)
                break;
        }
        size_t before = *heap;
        *heap = heap_in_use();
        if (*heap <= before)
            return true;
        growth = *heap - before;
        if ((previous && !judge_record(shared, subject, previous)) ||
            !judge_record(shared, subject, record))
            return false;
    }
    SET_FINDING(&shared->judge.finding, LEAK, "%zu bytes are never freed, each time", growth);
    shared->child.finished = true;
    shared->child.seconds = REPORT_SECONDS;
    if (shared->settings.describe && __lsan_do_recoverable_leak_check)
        __lsan_do_recoverable_leak_check();
    return false;
}

/* What it leaks on the way out of a failed allocation, or while another thread allocates, is not held against it. */
static bool may_leak(const SharedState *shared)
{
    return shared->settings.observe || shared->judge.refused || shared->child.used_threads ||
           (shared->claims.allowed.names & ALLOW_LEAK);
}

void judge_batch(SharedState *shared, const uint8_t *records)
{
    close(WORKER_BATCH);
    if (shared->settings.first_stamp)
        map_trace(shared->map);
    kmpcheck_cpu_features = shared->features;
    Subject subject;
    errno = 0;
    load(shared, &subject);
    shared->child.was_denied = *shared->scratch && errno == EACCES;
    catch_signals(shared);
    shared->child.loaded = true;

    size_t heap = heap_in_use();
    bool timed = shared->settings.meter && !shared->settings.first_stamp;
    size_t full = heap + shared->memory / 8;
    const uint8_t *previous = NULL;
    for (const uint8_t *record = records; record < records + shared->size;) {
        uint64_t began = timed ? cpu_nanoseconds() : 0;
        if (shared->settings.first_stamp)
            stamp_next_case(shared);
        if ((record > records && shared->pause) || !judge_record(shared, &subject, record))
            break;
        shared->child.cost += shared->judge.cost;
        shared->child.nanoseconds += timed ? cpu_nanoseconds() - began : 0;
        bool leaks = may_leak(shared);
        if (!leaks && !holds_steady(shared, &subject, previous, record, &heap))
            break;
        /* A new process frees what has leaked. */
        if (leaks && !shared->settings.observe) {
            heap = heap_in_use();
            if (heap > full)
                shared->pause = true;
        }
        shared->child.passed++;
        previous = leaks ? NULL : record;
        record += batch_read(record, &(Case){0}, &(Truth){0});
    }
    shared->child.finished = true;
    _exit(0);
}
