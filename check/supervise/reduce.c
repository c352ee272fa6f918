/* Finds which earlier calls a finding needs, and tests the shrinker's candidates on the subject. */
#include "check/supervise/recheck.h"

#include "base/system/terminal.h"
#include "check/spec/allowed.h"
#include "fuzz/shrink/shrink.h"
#include "oracle/terms.h"

#include <stdlib.h>
#include <string.h>

/* Shrinking is limited by steps, so that the machine's load changes no finding. A step is about a byte of a
 * candidate, or 10 ns. A hang or a later finding gets the lower limit. */
#define SHRINK_STEPS 8e8
#define HASTY_SHRINK_STEPS 3e8
#define CALL_STEPS 200.0
#define RACE_STEPS 1e6 /* for a call that two threads repeat */
#define RUN_STEPS 0.02 /* for each byte of a huge run that may be read */
#define PROCESS_STEPS 3e5
#define STEPS_A_SECOND 1e8

/* Through pipes a call or a process costs so many times as much. */
#define PIPED_COST 20.0

/* The same under an emulator. */
#define EMULATED_COST 5.0

/* Only for a search so slow that its steps would take far longer. */
#define LONGEST_SHRINKING 90.0

#define QUICK_HANG_SECONDS 0.012
#define QUICK_HANG_STEPS 4e6
#define COSTLY_COMPARISONS 268435456.0

/* Other faults may stop a group of candidates so often. Each stop costs a process. */
enum { MOST_STOPS = 16 };

BatchResult run_calls(const Recheck *recheck, const Calls *calls, BatchSettings settings)
{
    Batch batch = {0};
    for (size_t i = 0; i < calls->count; i++)
        batch_add_judged(&batch, &calls->cases[i], shape_questions(recheck->setup->claims.shape));
    settings.whole_runs = recheck->thorough;
    settings.fresh = settings.fresh || calls->count > 1;
    BatchResult result = runner_run(recheck->runner, recheck->setup, &batch, 0, settings);
    batch_free(&batch);
    return result;
}

Finding rerun(const Recheck *recheck, const Calls *calls)
{
    BatchSettings settings = {.seconds = CASE_SECONDS, .fresh = true, .describe = true};
    return run_calls(recheck, calls, settings).finding;
}

/* Enough to tell whether a call shows this fault. */
static BatchSettings quick_settings(const Recheck *recheck, const Finding *fault)
{
    bool dies = !is_wrong_reply(fault->kind) && fault->kind != LEAK;
    return (BatchSettings){.seconds = fault->kind == HANG ? QUICK_HANG_SECONDS : CASE_SECONDS / 8,
                           .overlap = OVERLAP_SECONDS * (fault->kind == DATA_RACE ? 1 : 8),
                           .whole_runs = recheck->thorough,
                           .describe = *fault->where && fault->kind != LEAK,
                           .observe = dies && offers(recheck->setup->program, DIRECT_CALLS)};
}

BatchResult run_once(const Recheck *recheck, const Case *c, const Finding *fault)
{
    if (!claims_cover(&recheck->setup->claims, c))
        return (BatchResult){0};
    return run_calls(recheck, &(Calls){(Case *)c, 1}, quick_settings(recheck, fault));
}

bool shows_fault(const Recheck *recheck, const Case *c, const Finding *finding)
{
    Finding seen = run_once(recheck, c, finding).finding;
    return is_same_fault(&seen, finding);
}

bool is_free_of_fault(const Recheck *recheck, const Batch *batch, const Finding *fault)
{
    BatchSettings settings = quick_settings(recheck, fault);
    settings.slice = 0.5;
    for (size_t from = 0, stops = 0; from < batch->count; stops++) {
        BatchResult result = runner_run(recheck->runner, recheck->setup, batch, from, settings);
        if (stops == MOST_STOPS || refusal() || is_same_fault(&result.finding, fault))
            return false;
        from += result.passed;
        if (result.finding.kind == NO_FINDING)
            return from >= smaller(batch->count, LEAST_EVIDENCE);
        from++;
    }
    return true;
}

/* If so, any failure with the empty pattern may be that one. */
static bool rejects_empty_pattern(const Recheck *recheck, const Finding *fault)
{
    for (size_t n = 0; n <= 2; n += 2) {
        Case c = {.pattern = bytes_of("", 0), .text = bytes_of("ab", n)};
        claims_take(&recheck->setup->claims, &c);
        if (is_fault(run_once(recheck, &c, fault).finding.kind))
            return true;
    }
    return false;
}

typedef struct {
    Tester tester;
    const Recheck *recheck;
    const Finding *fault; /* which a candidate must show, and no other */
    bool needs_pattern;
    double steps_left, deadline;
} Reduction;

static void spend(Reduction *r, double steps)
{
    r->steps_left -= steps;
    r->tester.exhausted = r->steps_left < 0 || seconds_now() > r->deadline || refusal();
}

static double steps_of_call(const Reduction *r, const Case *c)
{
    double steps = c->terms.contract & THREADS ? RACE_STEPS : CALL_STEPS;
    if (r->recheck->thorough)
        steps += RUN_STEPS * (double)(c->pattern.run_length + c->text.run_length);
    return steps + (double)(c->pattern.size + c->text.size);
}

/* `steps` are those of the calls that it got to. */
static void spend_on_run(Reduction *r, const BatchResult *result, double steps)
{
    Kind kind = result->finding.kind;
    bool is_direct = offers(r->recheck->setup->program, DIRECT_CALLS);
    bool lives_on = kind == NO_FINDING || kind == WRONG_ANSWER || kind == EXCEPTION;
    if (is_direct || result->settings.fresh || !lives_on)
        steps += PROCESS_STEPS;
    if (kind == HANG)
        steps += STEPS_A_SECOND * result->settings.seconds;
    if (r->recheck->setup->program->cpu.is_emulated)
        steps *= EMULATED_COST;
    spend(r, is_direct ? steps : PIPED_COST * steps);
}

static BatchResult run_counted(Reduction *r, const Calls *calls, BatchSettings settings)
{
    BatchResult result = run_calls(r->recheck, calls, settings);
    double steps = 0;
    for (size_t i = 0; i < calls->count; i++)
        steps += steps_of_call(r, &calls->cases[i]);
    spend_on_run(r, &result, steps);
    return result;
}

/* Whether the oracle might compare the whole pattern in very many windows. */
static bool is_costly(const Case *c)
{
    size_t m = c->pattern.size;
    size_t alike = 0;
    if ((double)m * (double)c->text.size < COSTLY_COMPARISONS)
        return false;
    Buffer room = {0};
    Case plain = case_as_searched(c, &room);
    for (size_t i = 0; i + m <= plain.text.size; i++)
        alike += memcmp(plain.text.data + i, plain.pattern.data, smaller(m, 32)) == 0;
    buffer_free(&room);
    return (double)alike * (double)m > COSTLY_COMPARISONS;
}

static bool is_worth_trying(const Reduction *r, const Calls *calls)
{
    const Claims *claims = &r->recheck->setup->claims;
    for (size_t i = 0; i < calls->count; i++)
        if (!claims_cover(claims, &calls->cases[i]) || is_costly(&calls->cases[i]))
            return false;
    const Case *c = calls_last(calls);
    Question question = shape_question(claims->shape);
    /* A hang must stay one that no right search would seem to share. */
    if (r->fault->kind == HANG && naive_steps(c, question, QUICK_HANG_STEPS) > QUICK_HANG_STEPS)
        return false;
    return !r->needs_pattern || bytes_length(&c->pattern);
}

/* A smaller case counts only if it has the same kind, check and line, or is wrong in the same way. */
static bool counts_as_failing(Reduction *r, const Finding *finding)
{
    if (!is_same_fault(finding, r->fault))
        return false;
    bool offset = finding->kind == WRONG_ANSWER && finding->given.form == ANSWER_NUMBER;
    r->tester.suspect = offset ? (size_t)finding->given.value : NONE;
    return true;
}

static bool fails_alone(Reduction *r, const Calls *calls)
{
    BatchResult result = run_counted(r, calls, quick_settings(r->recheck, r->fault));
    return result.passed + 1 >= calls->count && counts_as_failing(r, &result.finding);
}

/* Single calls share one process. One that fails there is tried again alone, since it may owe its
 * failure to those before it. */
static size_t first_failing_call(Reduction *r, const Calls *candidates, size_t count)
{
    unsigned questions = shape_questions(r->recheck->setup->claims.shape);
    Batch batch = {0};
    size_t *origin = allocate(count, sizeof *origin);
    for (size_t i = 0; i < count; i++)
        if (is_worth_trying(r, &candidates[i])) {
            origin[batch.count] = i;
            batch_add_judged(&batch, calls_last(&candidates[i]), questions);
        }
    size_t failing = count;
    for (size_t from = 0, stops = 0;
         from < batch.count && failing == count && stops < MOST_STOPS && !r->tester.exhausted;) {
        BatchResult result = runner_run(r->recheck->runner, r->recheck->setup, &batch, from,
                                        quick_settings(r->recheck, r->fault));
        double steps = 0;
        for (size_t i = from; i <= from + result.passed && i < batch.count; i++)
            steps += steps_of_call(r, calls_last(&candidates[origin[i]]));
        spend_on_run(r, &result, steps);
        from += result.passed;
        if (counts_as_failing(r, &result.finding) &&
            (result.passed == 0 || r->fault->kind == HANG ||
             fails_alone(r, &candidates[origin[from]])))
            failing = origin[from];
        from += result.finding.kind != NO_FINDING;
        if (is_fault(result.finding.kind) && !is_same_fault(&result.finding, r->fault))
            stops += result.finding.kind == HANG ? MOST_STOPS / 2 : 1;
    }
    batch_free(&batch);
    free(origin);
    return failing;
}

static size_t first_failing(Tester *self, const Calls *candidates, size_t count)
{
    Reduction *r = (Reduction *)self;
    const Case *c = calls_last(&candidates[0]);
    progress("found a fault; shrinking it: m = %zu, n = %zu", bytes_length(&c->pattern),
             bytes_length(&c->text));
    bool single = true;
    for (size_t i = 0; i < count; i++) {
        single = single && candidates[i].count == 1;
        /* Making a candidate and asking the oracle cost too, whether or not it is run. */
        for (const Case *each = candidates[i].cases; each <= calls_last(&candidates[i]); each++)
            r->steps_left -= (double)(each->pattern.size + each->text.size) / 2;
    }
    spend(r, 0);
    if (single)
        return first_failing_call(r, candidates, count);
    for (size_t i = 0; i < count && !self->exhausted; i++)
        if (is_worth_trying(r, &candidates[i]) && fails_alone(r, &candidates[i]))
            return i;
    return count;
}

static bool recurs(Reduction *r, const Calls *calls, double seconds)
{
    BatchSettings settings = quick_settings(r->recheck, r->fault);
    settings.seconds = seconds;
    settings.overlap = 0;
    settings.fresh = true;
    BatchResult result = run_counted(r, calls, settings);
    return counts_as_failing(r, &result.finding) && result.passed + 1 == calls->count;
}

/* Finds what the failure needs: nothing else, a dirty stack, or ever more of the earlier calls. */
static bool isolate(Reduction *r, const Batch *batch, size_t index, Calls *calls)
{
    static const uint8_t dirt[] = {0xff, 0x01, 0xa5};
    /* A hang has had its full time once, and gets it again when it has been shrunk. */
    double seconds = r->fault->kind == HANG ? CASE_SECONDS / 10 : CASE_SECONDS;
    if (recurs(r, calls, seconds))
        return true;
    Placement *placement = &calls_last(calls)->placement;
    Placement original = *placement;
    const Program *program = r->recheck->setup->program;
    for (size_t i = 0; i < sizeof dirt && offers(program, GUARDED_MEMORY); i++) {
        placement->stack = dirt[i];
        if (recurs(r, calls, seconds))
            return true;
    }
    *placement = original;
    size_t greetings = program->command.count && !program->is_driver ? 1 : 0;
    for (size_t earlier = 1; earlier < 4 * (index + greetings); earlier *= 4) {
        Calls longer = {0};
        if (greetings && earlier > index) {
            Case greeting = command_greeting(&r->recheck->setup->claims);
            calls_add(&longer, &greeting);
        }
        for (size_t i = index - smaller(earlier, index); i <= index; i++) {
            Case c = batch_case(batch, i, NULL);
            calls_add(&longer, &c);
        }
        bool found = recurs(r, &longer, seconds);
        calls_free(found ? calls : &longer);
        if (found) {
            *calls = longer;
            return true;
        }
    }
    return false;
}

/* Whether the calls fail under the full limits. If so, the finding says how. */
static bool confirm(const Recheck *recheck, Calls *calls, Finding *finding)
{
    Finding seen = *finding;
    if (finding->kind != HANG)
        seen = rerun(recheck, calls);
    else
        settle_timeout(recheck, calls, (BatchSettings){.fresh = true}, true, &seen);
    if (!is_same_fault(&seen, finding))
        return false;
    finding_update(finding, &seen);
    return true;
}

static void shrink_finding(Reduction *r, Finding *finding)
{
    /* A line tells one fault from another. Without one, the empty pattern is a fault of its own. */
    r->needs_pattern = finding->found_m && r->recheck->setup->claims.shape != SHAPE_BUILT_IN &&
                       (!*finding->where || finding->kind == LEAK) &&
                       rejects_empty_pattern(r->recheck, finding);
    Calls small = calls_copy(&finding->calls);
    shrink(&small, &r->tester);
    finding->cut_short = r->tester.exhausted;
    finding->timed_out = r->tester.exhausted && r->steps_left >= 0;
    bool holds = confirm(r->recheck, &small, finding);
    calls_free(holds ? &finding->calls : &small);
    if (holds)
        finding->calls = small;
    else
        finding->erratic = !confirm(r->recheck, &finding->calls, finding);
}

/* Threads are not to blame for what a call does by itself. */
static void try_without_threads(const Recheck *recheck, Finding *finding)
{
    Terms *terms = &calls_last(&finding->calls)->terms;
    if (!(terms->contract & THREADS) || finding->kind == DATA_RACE)
        return;
    terms->contract &= ~(unsigned)THREADS;
    Finding alone = rerun(recheck, &finding->calls);
    if (is_fault(alone.kind))
        finding_update(finding, &alone);
    else
        terms->contract |= THREADS;
}

void try_without_tracking(const Recheck *recheck, Finding *finding)
{
    if (!calls_last(&finding->calls)->placement.tracks_unset ||
        strcmp(finding->symptom, UNSET_VERDICT) == 0)
        return;
    for (size_t i = 0; i < finding->calls.count; i++)
        finding->calls.cases[i].placement.tracks_unset = false;
    Finding plain = rerun(recheck, &finding->calls);
    finding_update(finding, &plain);
}

static const uint8_t *plainest_letters(const Claims *claims)
{
    Case letters = {bytes_of(PLAINEST_LETTERS, strlen(PLAINEST_LETTERS)), .text = bytes_of("", 0)};
    return case_within(claims, letters).pattern.data;
}

static void release_calls(void *calls)
{
    calls_free(calls);
}

void keep_calls(const Calls *calls)
{
    keep_with(release_calls, keep_copy(calls, sizeof *calls));
}

Finding reduce_finding(const Recheck *recheck, const Batch *batch, const BatchResult *result)
{
    Case c = batch_case(batch, result->passed, NULL);
    Finding finding = {.claims = recheck->setup->claims,
                       .found_m = bytes_length(&c.pattern),
                       .found_n = bytes_length(&c.text)};
    finding_update(&finding, &result->finding);
    calls_add(&finding.calls, &c);
    try_without_threads(recheck, &finding);
    try_without_tracking(recheck, &finding);
    if (finding.kind == HANG)
        settle_timeout(recheck, &finding.calls, result->settings, false, &finding);
    if (is_fault(finding.kind)) {
        bool hasty = recheck->hasty || finding.kind == HANG;
        Reduction r = {{first_failing, NONE, .letters = plainest_letters(&finding.claims)},
                       recheck,
                       &finding,
                       .steps_left = hasty ? HASTY_SHRINK_STEPS : SHRINK_STEPS,
                       seconds_now() + LONGEST_SHRINKING};
        finding.erratic = !isolate(&r, batch, result->passed, &finding.calls);
        if (!finding.erratic)
            shrink_finding(&r, &finding);
        /* Only the last, long wait makes a hang of a long case. */
        if (finding.erratic && finding.kind == HANG && !case_is_small(&c))
            SET_FINDING(&finding, TOO_SLOW, "it is too slow on an input of this size");
    }
    bool stands_alone = !finding.erratic && !(calls_last(&finding.calls)->terms.contract & THREADS);
    if (is_fault(finding.kind) && stands_alone)
        find_remedies(recheck, &finding);
    /* What could not be run again has not been confirmed. */
    if (refusal())
        finding.kind = NOT_RUN;
    if (is_fault(finding.kind))
        keep_calls(&finding.calls);
    else
        calls_free(&finding.calls);
    return finding;
}
