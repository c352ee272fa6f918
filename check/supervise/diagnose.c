/* Turns the way a child ended, and what the sanitizers printed, into a finding. */
#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/spec/allowed.h"
#include "check/supervise/shared_state.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

/* Whether a refused allocation may be no fault of the subject's. */
static bool may_lack_memory(const Case *c)
{
    return memory_limit() || !case_is_small(c);
}

static size_t stack_size(void)
{
    struct rlimit stack;
    return getrlimit(RLIMIT_STACK, &stack) == 0 ? (size_t)stack.rlim_cur : CHILD_STACK;
}

static const char *last_of(const char *text, const char *wanted)
{
    const char *last = NULL;
    for (const char *at = text; (at = strstr(at, wanted)); at++)
        last = at;
    return last;
}

/* How far the address lies outside the argument; 0 if inside. */
static size_t distance(const Span *span, uintptr_t address)
{
    uintptr_t start = span->start;
    if (address < start)
        return start - address;
    return address - start < span->length ? 0 : address - start - span->length + 1;
}

/* TEXT_OBJECT, PATTERN_OBJECT or 0. */
static uint64_t argument_near(const SharedState *shared, uintptr_t address)
{
    size_t to_text = distance(&shared->judge.text, address);
    size_t to_pattern = distance(&shared->judge.pattern, address);
    if (smaller(to_text, to_pattern) > MIB / 2)
        return 0;
    return to_text <= to_pattern ? TEXT_OBJECT : PATTERN_OBJECT;
}

/* Explains an access at or near an argument. False if it is near neither. */
static bool blame_argument(const SharedState *shared, const Case *c, uintptr_t address,
                           bool faulted, Finding *finding)
{
    uint64_t argument = argument_near(shared, address);
    bool is_text = argument == TEXT_OBJECT;
    const Span *span = is_text ? &shared->judge.text : &shared->judge.pattern;
    const Bytes *bytes = is_text ? &c->text : &c->pattern;
    const char *text_name = shared->claims.shape == SHAPE_STREAM ? "chunk" : "text";
    const char *name = is_text ? text_name : "pattern";
    size_t gap = distance(span, address);
    size_t unit = unit_size(c->terms.contract);
    size_t offset = address - span->start;
    ptrdiff_t index = (ptrdiff_t)(offset & ~(unit - 1)) / (ptrdiff_t)unit;
    if (!argument || !span->start)
        return false;
    size_t into_run = offset - bytes->run_at * unit;
    size_t run = bytes->run_length * unit;
    if (gap == 0 && faulted && !shared->settings.whole_runs && into_run >= RUN_FRINGE &&
        into_run < run && run - into_run > RUN_FRINGE)
        SET_FINDING(finding, TOO_BIG, "it scans through gigabytes");
    else if (gap == 0 && faulted)
        SET_FINDING(finding, WROTE_ARGUMENT, "a write to %s[%td]", name, index);
    else if (gap == 0)
        SET_FINDING(finding, READ_OUTSIDE, "an access that starts at %s[%td] and passes its end",
                    name, index);
    else
        SET_FINDING(finding, READ_OUTSIDE, "an access to %s[%td], %s", name, index,
                    index < 0 ? "before its start" : "past its end");
    if (finding->kind == READ_OUTSIDE)
        DESCRIBE(finding->symptom, "%s", index < 0 ? "before" : "after");
    return true;
}

static void add_detail(Finding *finding, const char *prefix, const char *text, size_t length)
{
    size_t used = strlen(finding->detail);
    describe(finding->detail + used, sizeof finding->detail - used, "%s%s%.*s", used ? "; " : "",
             prefix, (int)length, text);
}

/* What the C and C++ libraries say before they abort. */
static void explain_abort(const char *errors, Finding *finding)
{
    const char *thrown = last_of(errors, "terminate called");
    const char *what = thrown ? strstr(thrown, "what():") : NULL;
    const char *reason = thrown ? thrown : last_of(errors, "Assertion ");
    if (!reason)
        reason = last_of(errors, "*** stack smashing");
    if (reason)
        add_detail(finding, "", reason, strcspn(reason, "\n"));
    if (what) {
        what += strlen("what():");
        what += strspn(what, " ");
        add_detail(finding, "", what, strcspn(what, "\n"));
    }
}

/* Of a page's addresses, the nearest to an argument. */
static uintptr_t likeliest_in_page(const SharedState *shared, uintptr_t page)
{
    uint64_t argument = argument_near(shared, page);
    const Span *span = argument == TEXT_OBJECT ? &shared->judge.text : &shared->judge.pattern;
    uintptr_t start = span->start;
    if (!argument || page >= start)
        return page;
    return page + SPOT_PAGE > start ? start : page + SPOT_PAGE - 1;
}

static void diagnose_signal(const SharedState *shared, const Case *c, int number, Finding *finding)
{
    uintptr_t address = number == SIGSEGV || number == SIGBUS ? shared->child.address : 0;
    uintptr_t depth = shared->child.stack_top - address;
    if (shared->tells_only_pages)
        address = likeliest_in_page(shared, address);
    if (address && blame_argument(shared, c, address, true, finding)) {
        if (shared->tells_only_pages)
            DESCRIBE(finding->detail,
                     "this CPU tells only the page, so the index may be further on");
        return;
    }
    if (shared->traps && shared->child.at_trap) {
        SET_FINDING(finding, SANITIZER_REPORT, "undefined behaviour, or a trap of its own");
        DESCRIBE(finding->symptom, TRAP_SYMPTOM);
        DESCRIBE(finding->detail, "UBSan's trap mode does not say which check failed; --allow "
                                  "turns one off, such as alignment");
        return;
    }
    bool overflowed = address && depth > stack_size() / 2 && depth < 64 * CHILD_STACK;
    if (overflowed && stack_size() < CHILD_STACK)
        refuse("the subject ran out of stack under ulimit -s %zu; allow it %zu", stack_size() / KIB,
               CHILD_STACK / KIB);
    if (overflowed)
        SET_FINDING(finding, STACK_OVERFLOW, "more than %zu MiB of stack", CHILD_STACK / MIB);
    else
        SET_FINDING(finding, CRASH, "signal %d (%s)", number, strsignal(number));
    finding->signal = number;
    if (number == SIGABRT)
        explain_abort(shared->errors, finding);
}

/* No machine has a terabyte, but on a long case a table of m by n cells can come to that. */
static bool has_wrapped(double size, const Case *c)
{
    double length = (double)bytes_length(&c->pattern) + (double)bytes_length(&c->text);
    return size >= 0x1p56 || (size >= 0x1p40 && size > 16 * length * length);
}

static void note_report(const SharedState *shared, const char *what, Finding *finding)
{
    SET_FINDING(finding, SANITIZER_REPORT, "%s", what);
    DESCRIBE(finding->symptom, "%s", shared->verdict);
    finding->site = shared->site;
}

static uint64_t fingerprint_up_to(const char *start, const char *end)
{
    const char *found = strstr(start, end);
    return found ? fingerprint(start, (size_t)(found - start)) : 0;
}

/* ASan names a block by the stack that allocated it, and a variable by its name and place. */
static uint64_t object_in(const char *report)
{
    const char *block = strstr(report, "allocated by thread");
    if (block)
        return fingerprint_up_to(block, "\n\n");
    const char *global = strstr(report, "global variable '");
    if (global)
        return fingerprint_up_to(global, "\n");
    const char *local = strstr(report, " <== Memory access");
    if (!local)
        return 0;
    const char *line = memrchr(report, '\n', (size_t)(local - report));
    return line ? fingerprint_up_to(line, " <== ") : 0;
}

static void diagnose_report(const SharedState *shared, const Case *c, const char *report,
                            Finding *finding)
{
    double size = (double)hex_after(report, "requested allocation size 0x");
    size = size > 0 ? size : (double)hex_after(report, " trying to allocate 0x");
    /* The first address is that of the access, and for a libc call that of its first bad byte. */
    uintptr_t address = hex_after(report, " on address 0x");
    /* gcc's ASan has no name for an access that only ends in poisoned memory. */
    bool may_be_argument =
        strstr(report, "use-after-poison on") || strstr(report, "unknown-crash on");
    if (size > 0 && !has_wrapped(size, c))
        SET_FINDING(finding, TOO_BIG, "it asks for %.0f MiB of memory", size / (double)MIB);
    else if (!address || !may_be_argument || !blame_argument(shared, c, address, false, finding))
        note_report(shared, "a bad use of memory", finding);
    if (finding->kind == SANITIZER_REPORT)
        finding->object = object_in(report);
}

/* Such as "file.c:3:14: runtime error: shift exponent 64 is too large". */
static void diagnose_undefined(const SharedState *shared, const char *marker, Finding *finding)
{
    const char *newline = memrchr(shared->errors, '\n', (size_t)(marker - shared->errors));
    const char *start = newline ? newline + 1 : shared->errors;
    const char *message = strchr(marker + 2, ':') + 2;
    note_report(shared, "undefined behaviour", finding);
    finding->operation = shared->operation;
    finding->object = argument_near(shared, shared->misused);
    /* Of an array that an index passes, it tells only the type. */
    const char *array = strstr(message, "out of bounds for type");
    if (array)
        finding->object = fingerprint(array, strcspn(array, "\n"));
    add_detail(finding, "UndefinedBehaviorSanitizer: ", message, strcspn(message, "\n"));
    task_begin(); /* since each of very many vectors may come here */
    DESCRIBE(finding->where, "%s", short_path(kept("%.*s", (int)(marker - start), start)));
    task_end();
}

/* The report has the stack of each access, the later one first. */
static void diagnose_race(const SharedState *shared, const char *report, Finding *finding)
{
    const char *verdict = strchr(report, ' ') + 1;
    const char *earlier = strstr(report, "  Previous ");
    SET_FINDING(finding, DATA_RACE, "two threads use the same memory, and one writes to it");
    add_detail(finding, "", verdict, strcspn(verdict, "(\n") - (strchr(verdict, '(') != NULL));
    if (!shared->settings.describe)
        return;
    Finding other = {0};
    locate(shared, report, finding);
    if (earlier)
        locate(shared, earlier, &other);
    if (*other.where && strcmp(other.where, finding->where) != 0)
        add_detail(finding, "the other access is at ", other.where, strlen(other.where));
}

/* On purpose, or by using the null pointer that it was given. */
static bool has_given_up(const SharedState *shared, const Finding *finding)
{
    uintptr_t reach = 1024 * MIB;
    int number = shared->child.signal;
    if (finding->kind == SANITIZER_REPORT)
        return is_listed(finding->symptom, "null-pointer-use invalid-null-argument "
                                           "invalid-null-return unreachable-call " TRAP_SYMPTOM) ||
               strstr(finding->symptom, "nullptr-") ||
               strstr(finding->detail, "base 0x000000000000");
    if (finding->kind == CRASH && number == SIGSEGV)
        return !shared->child.wild && shared->child.address + reach < 2 * reach;
    /* Without a sanitizer, glibc itself aborts on a bad free. */
    if (finding->kind == CRASH && number == SIGABRT)
        return !strstr(shared->errors, "free(): ") && !strstr(shared->errors, "double free");
    return finding->kind == CALLED_EXIT ||
           (finding->kind == CRASH && (number == SIGILL || number == SIGTRAP));
}

void diagnose(const SharedState *shared, const Case *c, Finding *finding)
{
    const char *recent = last_of(shared->errors, WENT_ON);
    recent = recent ? recent : shared->errors;
    const char *report = last_of(recent, "==ERROR: ");
    report = report ? report : last_of(recent, "==WARNING: MemorySanitizer");
    const char *race = last_of(recent, "WARNING: ThreadSanitizer");
    report = report ? report : race;
    report = report ? strchr(report, ' ') + 1 : NULL;
    const char *undefined = last_of(shared->errors, ": runtime error: ");
    const char *own = last_of(shared->errors, "kmpcheck: ");
    bool by_sanitizer =
        WIFEXITED(shared->status) && WEXITSTATUS(shared->status) == SANITIZER_STATUS;
    int number = WIFSIGNALED(shared->status) ? WTERMSIG(shared->status) : shared->child.signal;

    if (shared->over_memory || (shared->child.out_of_memory && may_lack_memory(c))) {
        const char *limit = memory_limit();
        *finding = (Finding){0};
        if (shared->over_memory)
            SET_FINDING(finding, TOO_BIG, "it uses over %zu MiB of memory", shared->memory / MIB);
        else
            SET_FINDING(finding, TOO_BIG, "it ran out of memory%s%s", limit ? " under " : "",
                        limit ? limit : "");
        return;
    }
    if (shared->child.finished) {
        report = finding->kind == LEAK ? report : NULL;
    } else if (shared->timed_out && !shared->child.signal) {
        SET_FINDING(finding, HANG, "no answer after %.1f s",
                    shared->child.seconds * patience_if(shared->is_emulated));
        report = NULL;
    } else if (number == SIGKILL) {
        refuse("the subject was killed from outside, perhaps for lack of memory");
    } else if (number) {
        diagnose_signal(shared, c, number, finding);
    } else if (by_sanitizer && race) {
        diagnose_race(shared, race, finding);
        return;
    } else if (by_sanitizer && report && starts_with(report, "MemorySanitizer: " UNSET_VERDICT)) {
        SET_FINDING(finding, SANITIZER_REPORT, "it uses memory that was never set");
        DESCRIBE(finding->symptom, UNSET_VERDICT);
    } else if (by_sanitizer && report) {
        diagnose_report(shared, c, report, finding);
    } else if (by_sanitizer && undefined) {
        diagnose_undefined(shared, undefined, finding);
    } else if (own && !shared->judge.inside_subject) {
        own += strlen("kmpcheck: ");
        refuse("%.*s", (int)strcspn(own, "\n"), own);
    } else {
        SET_FINDING(finding, CALLED_EXIT, "it ended the process with status %d",
                    WEXITSTATUS(shared->status));
        report = NULL;
    }
    if (refusal()) {
        *finding = (Finding){.kind = NOT_RUN};
        return;
    }
    if (shared->judge.refused && has_given_up(shared, finding)) {
        *finding = (Finding){GAVE_UP, .site = shared->allocations.site};
        return;
    }
    const char *stack = last_of(recent, STACK_FOLLOWS);
    if (stack && number)
        locate(shared, stack, finding);
    if (shared->may_lack_instructions && number == SIGILL && !shared->child.at_trap) {
        refuse(
            "it runs an instruction that the emulated CPU lacks%s%s; with --cpu, that is a fault",
            *finding->where ? ", at " : "", finding->where);
        *finding = (Finding){.kind = NOT_RUN};
        return;
    }
    const char *verdict = report ? strstr(report, "Sanitizer: ") : NULL;
    if (!verdict)
        return;
    const char *end = verdict + strcspn(verdict, "\n");
    const char *place = strstr(verdict, " on ");
    add_detail(finding, "", report, (size_t)((place && place < end ? place : end) - report));
    if (shared->settings.describe)
        locate(shared, report, finding);
}
