/* What the ways in which a child can end mean. The sanitizers' reports are model-written. */
#include "base/system/process.h"
#include "check/supervise/shared_state.h"
#include "tests/check/rows.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

/* Nothing is read at these addresses. The text has 8 units, and the pattern 2. */
enum { TEXT_AT = 0x50000000, PATTERN_AT = 0x60000000, STACK_TOP = 0x7f000000, SITE = 7, SPOT = 9 };

#define ASAN(what) "=====\n==41==ERROR: AddressSanitizer: " what "\n    #0 0x4f2 (/t/s.so+0x4f2)\n"
#define POISON(address) ASAN("use-after-poison on address " address " at pc 0x4f2 bp 0x7e sp 0x7d")
#define HEAP_OVERFLOW ASAN("heap-buffer-overflow on address 0x602000000014 at pc 0x4f2")
#define ASKS_FOR(size) ASAN("requested allocation size " size " exceeds maximum supported size")
#define UBSAN(what) "chatter\n./find.c:12:7: runtime error: " what "\n"
#define REPORTED .status = SANITIZER_STATUS

typedef struct {
    const char *name, *right;
    const char *errors, *verdict;
    int status;
    int caught, killed; /* a signal that the child's handler saw, and one that ended it */
    Kind judged;        /* what the judge found, if the child finished */
    unsigned contract;
    Shape shape;
    uintptr_t address;
    size_t more;  /* units that make the text long */
    size_t run;   /* the same as a run, after its first unit */
    rlim_t stack; /* if it is not CHILD_STACK */
    bool wild, timed_out, over_memory, out_of_memory, whole_runs, outside_subject;
} Row;

static SharedState *state_of(const Row *row)
{
    SharedState *shared = keep(allocate(1, sizeof *shared));
    size_t unit = unit_size(row->contract);
    shared->claims.shape = row->shape;
    shared->settings.whole_runs = row->whole_runs;
    shared->memory = USUAL_MEMORY;
    shared->child.loaded = true;
    shared->child.finished = row->judged != NO_FINDING;
    shared->child.seconds = 1.5;
    shared->child.out_of_memory = row->out_of_memory;
    shared->child.signal = row->caught;
    shared->child.wild = row->wild;
    shared->child.address = row->address;
    shared->child.stack_top = STACK_TOP;
    shared->judge.text.start = TEXT_AT;
    shared->judge.text.length = (8 + row->more + row->run) * unit;
    shared->judge.pattern.start = PATTERN_AT;
    shared->judge.pattern.length = 2 * unit;
    shared->judge.inside_subject = !row->outside_subject;
    shared->allocations.site = SPOT;
    shared->site = SITE;
    shared->timed_out = row->timed_out;
    shared->over_memory = row->over_memory;
    shared->status = W_EXITCODE(row->status, row->killed);
    DESCRIBE(shared->verdict, "%s", row->verdict ? row->verdict : "");
    DESCRIBE(shared->errors, "%s", row->errors ? row->errors : "");
    return shared;
}

/* As "kind/symptom: actual (detail) at where #site", without the parts that are empty. */
static const char *in_words(const Finding *finding)
{
    Buffer out = {0};
    const char *reason = take_refusal();
    buffer_print(&out, "%s", finding->kind == NOT_RUN ? "refused" : kind_name(finding->kind));
    if (*finding->symptom)
        buffer_print(&out, "/%s", finding->symptom);
    if (reason || *finding->actual)
        buffer_print(&out, ": %s", reason ? reason : finding->actual);
    if (*finding->detail)
        buffer_print(&out, " (%s)", finding->detail);
    if (*finding->where)
        buffer_print(&out, " at %s", finding->where);
    if (finding->site)
        buffer_print(&out, " #%ju", (uintmax_t)finding->site);
    return buffer_keep(&out);
}

static void expect_rows(const Row *rows, size_t count, bool after_failed_allocation)
{
    struct rlimit stack;
    assert_int_equal(getrlimit(RLIMIT_STACK, &stack), 0);
    for (const Row *row = rows; row < rows + count; row++) {
        stack.rlim_cur = row->stack ? row->stack : CHILD_STACK;
        assert_int_equal(setrlimit(RLIMIT_STACK, &stack), 0);
        SharedState *shared = state_of(row);
        shared->judge.refused = after_failed_allocation;
        Bytes text = bytes_of(keep(allocate(8 + row->more, 1)), 8 + row->more);
        Case c = {LITERAL("ab"), text, .terms.contract = row->contract};
        c.text.run_at = 1;
        c.text.run_length = row->run;
        Finding finding = {.kind = row->judged};
        diagnose(shared, &c, &finding);
        expect_row(row->name, in_words(&finding), row->right);
    }
}

TEST(an_access_near_an_argument_is_named_by_its_index)
{
    static const Row rows[] = {
        {"just past the text", "out-of-bounds/after: an access to text[8], past its end",
         .caught = SIGSEGV, .address = TEXT_AT + 8},
        {"before the text", "out-of-bounds/before: an access to text[-1], before its start",
         .caught = SIGSEGV, .address = TEXT_AT - 1},
        {"past the pattern, by SIGBUS",
         "out-of-bounds/after: an access to pattern[5], past its end", .caught = SIGBUS,
         .address = PATTERN_AT + 5},
        {"past a chunk", "out-of-bounds/after: an access to chunk[8], past its end",
         .caught = SIGSEGV, .address = TEXT_AT + 8, .shape = SHAPE_STREAM},
        {"past wide text", "out-of-bounds/after: an access to text[8], past its end",
         .caught = SIGSEGV, .address = TEXT_AT + 35, .contract = UNIT_32},
        {"a byte before wide text", "out-of-bounds/before: an access to text[-1], before its start",
         .caught = SIGSEGV, .address = TEXT_AT - 1, .contract = UNIT_16},
        {"in the text", "write-to-argument: a write to text[7]", .caught = SIGSEGV,
         .address = TEXT_AT + 7},
        {"in the pattern", "write-to-argument: a write to pattern[0]", .caught = SIGSEGV,
         .address = PATTERN_AT},
        {"far from both", "crash: signal 11 (Segmentation fault)", .caught = SIGSEGV,
         .address = TEXT_AT + 16 * MIB},
        {"in a run that is not mapped", "too-big: it scans through gigabytes", .caught = SIGSEGV,
         .address = TEXT_AT + MIB, .run = 4 * MIB},
        {"in a run that is", "write-to-argument: a write to text[1048576]", .caught = SIGSEGV,
         .address = TEXT_AT + MIB, .run = 4 * MIB, .whole_runs = true},
        {"in a run's fringe", "write-to-argument: a write to text[9]", .caught = SIGSEGV,
         .address = TEXT_AT + 9, .run = 4 * MIB},
        {"poison past the text",
         "out-of-bounds/after: an access to text[10], past its end (AddressSanitizer: "
         "use-after-poison)",
         POISON("0x5000000a"), "use-after-poison", REPORTED},
        {"poison before the pattern",
         "out-of-bounds/before: an access to pattern[-2], before its start ...",
         POISON("0x5ffffffe"), "use-after-poison", REPORTED},
        {"a wide read from within the text",
         "out-of-bounds/after: an access that starts at text[6] and passes its end ...",
         POISON("0x50000006"), "use-after-poison", REPORTED},
        {"the subject's own poison", "sanitizer-report/use-after-poison: a bad use of memory ...",
         POISON("0x70000000"), "use-after-poison", REPORTED},
    };
    expect_rows(rows, COUNT_OF(rows), false);
}

TEST(a_report_gives_the_symptom_and_the_detail)
{
    static const Row rows[] = {
        {"ASan",
         "sanitizer-report/heap-buffer-overflow: a bad use of memory (AddressSanitizer: "
         "heap-buffer-overflow) #7",
         HEAP_OVERFLOW, "heap-buffer-overflow", REPORTED},
        {"the last of two",
         "sanitizer-report/double-free: a bad use of memory (AddressSanitizer: attempting "
         "double-free) #7",
         HEAP_OVERFLOW WENT_ON ASAN("attempting double-free on 0x602000000010 in thread T0:"),
         "double-free", REPORTED},
        {"MSan",
         "sanitizer-report/use-of-uninitialized-value: it uses memory that was never set "
         "(MemorySanitizer: use-of-uninitialized-value)",
         "==41==WARNING: MemorySanitizer: use-of-uninitialized-value\n  stored on line 3\n",
         REPORTED},
        {"UBSan",
         "sanitizer-report/invalid-shift-exponent: undefined behaviour "
         "(UndefinedBehaviorSanitizer: "
         "shift exponent 64 is too large) at find.c:12:7 #7",
         UBSAN("shift exponent 64 is too large"), "invalid-shift-exponent", REPORTED},
        {"UBSan after a report that was let through",
         "sanitizer-report/integer-divide-by-zero: undefined behaviour "
         "(UndefinedBehaviorSanitizer: "
         "division by zero) at find.c:12:7 #7",
         HEAP_OVERFLOW WENT_ON UBSAN("division by zero"), "integer-divide-by-zero", REPORTED},
        {"TSan",
         "data-race: two threads use the same memory, and one writes to it (ThreadSanitizer: data "
         "race)",
         "WARNING: ThreadSanitizer: data race (pid=41)\n  Write of size 4\n  Previous read\n",
         REPORTED},
        {"a leak", "leak (LeakSanitizer: detected memory leaks)",
         "==41==ERROR: LeakSanitizer: detected memory leaks\n", .judged = LEAK},
        {"a report beside a wrong answer", "wrong-answer", HEAP_OVERFLOW, .judged = WRONG_ANSWER},
        {"a report that the subject printed", "exit: it ended the process with status 1",
         HEAP_OVERFLOW, .status = 1},
        {"the sanitizers' status alone", "exit: it ended the process with status 86", REPORTED},
    };
    expect_rows(rows, COUNT_OF(rows), false);
}

TEST(signals_exits_and_the_clock)
{
    static const Row rows[] = {
        {"null", "crash: signal 11 (Segmentation fault)", .caught = SIGSEGV},
        {"no handler ran", "crash: signal 4 (Illegal instruction)", .killed = SIGILL},
        {"a division, whose address is no access", "crash: signal 8 (Floating point exception)",
         .caught = SIGFPE, .address = TEXT_AT},
        {"abort", "crash: signal 6 (Aborted)", "chatter\n", .caught = SIGABRT},
        {"assert", "crash: signal 6 (Aborted) (Assertion `m > 0' failed.)",
         "find: find.c:3: find: Assertion `m > 0' failed.\n", .caught = SIGABRT},
        {"an exception",
         "crash: signal 6 (Aborted) (terminate called after throwing an instance of 'E'; too far)",
         "terminate called after throwing an instance of 'E'\n  what():  too far\n",
         .caught = SIGABRT},
        {"recursion", "stack-overflow: more than 8 MiB of stack", .caught = SIGSEGV,
         .address = STACK_TOP - CHILD_STACK - 64},
        {"above the stack", "crash: signal 11 (Segmentation fault)", .caught = SIGSEGV,
         .address = STACK_TOP + 64},
        {"exit(0)", "exit: it ended the process with status 0", .status = 0},
        {"the subject speaks as kmpcheck", "exit: it ended the process with status 2",
         "kmpcheck: no\n", .status = 2},
        {"time ran out", "hang: no answer after 1.5 s", HEAP_OVERFLOW, .killed = SIGKILL,
         .timed_out = true},
        {"time ran out in the handler", "out-of-bounds/after: ...", .caught = SIGSEGV,
         .address = TEXT_AT + 8, .timed_out = true},
    };
    expect_rows(rows, COUNT_OF(rows), false);
}

TEST(a_want_of_memory_is_no_verdict_unless_the_size_has_wrapped)
{
    static const Row rows[] = {
        {"stopped by the watchdog", "too-big: it uses over 300 MiB of memory", .killed = SIGKILL,
         .over_memory = true},
        {"on a long case", "too-big: it ran out of memory", .caught = SIGSEGV, .more = MIB,
         .out_of_memory = true},
        {"on a small one", "crash: ...", .caught = SIGSEGV, .out_of_memory = true},
        {"a large table", "too-big: it asks for 1024 MiB of memory ...", ASKS_FOR("0x40000000"),
         REPORTED},
        {"the allocator's own words", "too-big: it asks for 512 MiB of memory ...",
         ASAN("allocator is out of memory trying to allocate 0x20000000 bytes"), REPORTED},
        {"a size of -1", "sanitizer-report/allocation-size-too-big: ...",
         ASKS_FOR("0xffffffffffffffff"), "allocation-size-too-big", REPORTED},
        {"a terabyte for ten bytes", "sanitizer-report/allocation-size-too-big: ...",
         ASKS_FOR("0x10000000000"), "allocation-size-too-big", REPORTED},
        {"a terabyte for a megabyte", "too-big: it asks for 1048576 MiB of memory ...",
         ASKS_FOR("0x10000000000"), "allocation-size-too-big", REPORTED, .more = MIB},
        {"the same, where that is one run", "too-big: it asks for 1048576 MiB of memory ...",
         ASKS_FOR("0x10000000000"), "allocation-size-too-big", REPORTED, .run = MIB},
    };
    expect_rows(rows, COUNT_OF(rows), false);
}

TEST(it_may_give_up_after_a_failed_allocation_but_not_misuse_memory)
{
    static const Row rows[] = {
        {"abort", "gave-up #9", .caught = SIGABRT},
        {"bad_alloc", "gave-up #9", "terminate called after throwing an instance of 'bad_alloc'\n",
         .caught = SIGABRT},
        {"a trap", "gave-up #9", .caught = SIGILL},
        {"exit", "gave-up #9", .status = 1},
        {"null", "gave-up #9", .caught = SIGSEGV},
        {"an index from null", "gave-up #9", .caught = SIGSEGV, .address = MIB},
        {"a negative one", "gave-up #9", .caught = SIGSEGV, .address = UINTPTR_MAX - 3},
        {"null, to UBSan", "gave-up #9", UBSAN("store to null pointer"), "null-pointer-use",
         REPORTED},
        {"an offset to null", "gave-up #9", UBSAN("applying zero offset to null pointer"),
         "nullptr-with-offset", REPORTED},
        {"a wild pointer", "crash: ...", .caught = SIGSEGV, .wild = true},
        {"a stale pointer", "crash: ...", .caught = SIGSEGV, .address = 0x48000000},
        {"a division", "crash: ...", .caught = SIGFPE},
        {"a double free, to glibc", "crash: ...", "free(): double free detected\n",
         .caught = SIGABRT},
        {"an overflow", "sanitizer-report/heap-buffer-overflow: ...", HEAP_OVERFLOW,
         "heap-buffer-overflow", REPORTED},
        {"a read past the text", "out-of-bounds/after: ...", .caught = SIGSEGV,
         .address = TEXT_AT + 8},
        {"a hang", "hang: ...", .killed = SIGKILL, .timed_out = true},
        {"a wrong answer", "wrong-answer", .judged = WRONG_ANSWER},
    };
    expect_rows(rows, COUNT_OF(rows), true);
}

TEST(what_is_not_the_subjects_doing_refuses_the_task)
{
    static const Row rows[] = {
        {"SIGKILL", "refused: the subject was killed from outside, perhaps for lack of memory",
         .killed = SIGKILL},
        {"the judge's own error", "refused: cannot map the text",
         "chatter\nkmpcheck: cannot map the text\nmore\n", .status = 2, .outside_subject = true},
        {"a small stack",
         "refused: the subject ran out of stack under ulimit -s 2048; allow it 8192",
         .caught = SIGSEGV, .address = STACK_TOP - 2 * MIB - 64, .stack = 2 * MIB},
    };
    expect_rows(rows, COUNT_OF(rows), false);
    expect_rows(rows, COUNT_OF(rows), true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TABLE(an_access_near_an_argument_is_named_by_its_index),
        TABLE(a_report_gives_the_symptom_and_the_detail),
        TABLE(signals_exits_and_the_clock),
        TABLE(a_want_of_memory_is_no_verdict_unless_the_size_has_wrapped),
        TABLE(it_may_give_up_after_a_failed_allocation_but_not_misuse_memory),
        TABLE(what_is_not_the_subjects_doing_refuses_the_task),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
