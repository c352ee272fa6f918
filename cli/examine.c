#include "examine.h"

#include "arena.h"
#include "command_runner.h"
#include "process.h"
#include "shrink.h"
#include "terminal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SHRINK_SECONDS 8.0
#define HANG_TRIAL_SECONDS 0.012
#define SLOWEST_COMPARISON 20e-9
#define COSTLY_COMPARISONS 268435456.0

/* Twice the input takes a cubic search 8 times as long; the rest is margin. */
#define DOUBLING_FACTOR 40.0

enum { SMALL_CASE = 512 };

static const Claims *claims_of(const Examiner *examiner)
{
    return &examiner->runner->target->claims;
}

static void add_story(Batch *batch, const Examiner *examiner, const Story *story)
{
    for (size_t i = 0; i < story->count; i++)
        batch_add_judged(batch, &story->calls[i], shape_questions(claims_of(examiner)->shape));
}

static Outcome run_story(const Examiner *examiner, const Story *story, Job job)
{
    Batch batch = {0};
    add_story(&batch, examiner, story);
    job.whole_runs = examiner->thorough;
    job.fresh = job.fresh || story->count > 1;
    Outcome outcome = runner_run(examiner->runner, &batch, 0, job);
    batch_free(&batch);
    return outcome;
}

/* No one way to halve a case keeps what makes every slow search slow. The last two keep a flaw that
 * stops a match, for searches that compare windows hanging over the text's end, as strstr does. */
typedef enum { FRONT, BACK, BOTH_ENDS, SHORTER_RUNS, HALVINGS } Halving;

static size_t run_length(const Bytes *bytes, size_t at)
{
    size_t end = at;
    while (end < bytes->size && bytes->data[end] == bytes->data[at])
        end++;
    return end - at;
}

/* `cut` is what each long run loses; the same for all, so that their differences stay. */
static Buffer halve(const Bytes *bytes, Halving how, size_t size, size_t cut)
{
    Buffer half = {0};
    size_t front = how == FRONT ? size : how == BOTH_ENDS ? size / 2 : 0;
    size_t back = how == SHORTER_RUNS ? 0 : size - front;
    buffer_add(&half, bytes->data, front);
    buffer_add(&half, bytes->data + bytes->size - back, back);
    for (size_t at = 0, run; how == SHORTER_RUNS && at < bytes->size; at += run) {
        run = run_length(bytes, at);
        buffer_fill(&half, bytes->data[at], run > cut ? run - cut : run);
    }
    return half;
}

/* Has no call if this way makes the case hardly smaller, or the pattern too short. */
static Story half_of(const Case *c, size_t min_pattern, Halving how)
{
    size_t longest = 0;
    for (size_t at = 0, run; at < c->pattern.size; at += run)
        longest = larger(longest, run = run_length(&c->pattern, at));
    size_t m = larger(c->pattern.size / 2, smaller(c->pattern.size, min_pattern));
    Buffer p = halve(&c->pattern, how, m, longest / 2);
    Buffer t = halve(&c->text, how, c->text.size / 2, longest / 2);
    size_t whole = c->pattern.size + c->text.size;
    Story story = {0};
    if (p.size >= min_pattern && p.size + t.size < whole - (how == SHORTER_RUNS ? whole / 8 : 0))
        story_add(&story,
                  &(Case){bytes_of(p.data, p.size), bytes_of(t.data, t.size), c->placement});
    buffer_free(&p);
    buffer_free(&t);
    return story;
}

/* How long the slowest half of the case takes. If one times out too, that settles the finding. */
static bool time_halves(const Examiner *examiner, Story *story, double *seconds, Finding *finding)
{
    const Case *c = story_last(story);
    size_t min_pattern = claims_of(examiner)->min_pattern;
    if (c->pattern.size + c->text.size <= larger(SMALL_CASE, min_pattern + 1))
        return true;
    for (unsigned how = FRONT; how < HALVINGS; how++) {
        Story half = half_of(c, min_pattern, (Halving)how);
        if (half.count == 0)
            continue;
        Outcome outcome =
            run_story(examiner, &half, (Job){.seconds = CASE_SECONDS, .meter = METER_TIME});
        *seconds = outcome.cost > *seconds ? outcome.cost : *seconds;
        if (outcome.finding.kind == HANG) {
            *finding = outcome.finding;
            settle_timeout(examiner, &half, finding);
            story_free(is_fault(finding->kind) ? story : &half);
            if (is_fault(finding->kind))
                *story = half;
            else
                find_fault(finding, TOO_SLOW, "it is too slow on an input of this size");
            return false;
        }
        story_free(&half);
    }
    return true;
}

void settle_timeout(const Examiner *examiner, Story *story, Finding *finding)
{
    double half = 0;
    if (!time_halves(examiner, story, &half, finding))
        return;
    const Case *c = story_last(story);
    double m = (double)bytes_length(&c->pattern);
    double n =
        (double)(examiner->thorough ? bytes_length(&c->text)
                                    : c->text.size + smaller(c->text.run_length, 2 * RUN_FRINGE));
    bool interpreted = examiner->runner->target->kind == COMMAND;
    double naive = SLOWEST_COMPARISON * (interpreted ? 5 : 1) * m *
                   (c->pattern.run_length ? m
                    : n >= m              ? n - m + 1
                                          : 0);
    double needed = naive > DOUBLING_FACTOR * half ? naive : DOUBLING_FACTOR * half;
    Job job = {.seconds = CASE_SECONDS, .whole_runs = examiner->thorough};
    if (needed <= seconds_allowed(&job, c))
        return;
    /* The wait may be far more than it needs, so a thorough run tries even if it cannot be whole. */
    if (needed > examiner->patience && !examiner->thorough) {
        find_fault(finding, TOO_SLOW, "it is too slow on an input of this size");
        return;
    }
    job.seconds = needed < examiner->patience ? needed : examiner->patience;
    *finding = run_story(examiner, story, job).finding;
    if (finding->kind == HANG && needed > examiner->patience)
        find_fault(finding, TOO_SLOW, "no answer after %.0f s, which a quadratic search might need",
                   job.seconds);
}

Finding rerun(const Examiner *examiner, const Story *story)
{
    Job job = {.seconds = CASE_SECONDS, .fresh = true, .describe = true};
    return run_story(examiner, story, job).finding;
}

typedef struct {
    Tester tester;
    const Examiner *examiner;
    bool hanging; /* the fault is a hang, so a time-out counts as failing */
    double deadline;
} Trial;

/* Whether the oracle might compare the whole pattern in very many windows. */
static bool is_costly(const Case *c)
{
    size_t m = c->pattern.size;
    size_t alike = 0;
    if ((double)m * (double)c->text.size < COSTLY_COMPARISONS)
        return false;
    for (size_t i = 0; i + m <= c->text.size; i++)
        alike += memcmp(c->text.data + i, c->pattern.data, smaller(m, 32)) == 0;
    return (double)alike * (double)m > COSTLY_COMPARISONS;
}

static bool is_worth_trying(const Trial *trial, const Story *story)
{
    for (size_t i = 0; i < story->count; i++)
        if (!claims_cover(claims_of(trial->examiner), &story->calls[i]) ||
            is_costly(&story->calls[i]))
            return false;
    return true;
}

static Job trial_job(const Trial *trial)
{
    return (Job){.seconds = trial->hanging ? HANG_TRIAL_SECONDS : CASE_SECONDS / 8,
                 .whole_runs = trial->examiner->thorough};
}

static bool counts_as_failing(Trial *trial, const Finding *finding)
{
    trial->tester.exhausted = seconds_now() > trial->deadline;
    if (!is_fault(finding->kind) || (finding->kind == HANG && !trial->hanging))
        return false;
    trial->hanging = finding->kind == HANG;
    bool offset = finding->kind == WRONG_ANSWER && isdigit((uint8_t)finding->actual[0]);
    trial->tester.suspect = offset ? (size_t)strtoull(finding->actual, NULL, 10) : NONE;
    return true;
}

static bool fails_alone(Trial *trial, const Story *story)
{
    Outcome outcome = run_story(trial->examiner, story, trial_job(trial));
    return outcome.passed + 1 >= story->count && counts_as_failing(trial, &outcome.finding);
}

/* Single calls share one process. One that fails there is tried again alone, since it may owe its
 * failure to those before it. */
static size_t first_failing_call(Trial *trial, const Story *stories, size_t count)
{
    Batch batch = {0};
    size_t *origin = allocate(count, sizeof *origin);
    for (size_t i = 0; i < count; i++)
        if (is_worth_trying(trial, &stories[i])) {
            origin[batch.count] = i;
            add_story(&batch, trial->examiner, &stories[i]);
        }
    size_t failing = count;
    for (size_t from = 0; from < batch.count && failing == count && !trial->tester.exhausted;) {
        Outcome outcome = runner_run(trial->examiner->runner, &batch, from, trial_job(trial));
        from += outcome.passed;
        if (counts_as_failing(trial, &outcome.finding) &&
            (outcome.passed == 0 || trial->hanging || fails_alone(trial, &stories[origin[from]])))
            failing = origin[from];
        from++;
    }
    batch_free(&batch);
    free(origin);
    return failing;
}

static size_t first_failing(Tester *self, const Story *stories, size_t count)
{
    Trial *trial = (Trial *)self;
    const Case *c = story_last(&stories[0]);
    progress("found a fault; shrinking it: m = %zu, n = %zu", bytes_length(&c->pattern),
             bytes_length(&c->text));
    bool single = true;
    for (size_t i = 0; i < count; i++)
        single = single && stories[i].count == 1;
    if (single)
        return first_failing_call(trial, stories, count);
    for (size_t i = 0; i < count && !self->exhausted; i++) {
        if (is_worth_trying(trial, &stories[i]) && fails_alone(trial, &stories[i]))
            return i;
        self->exhausted = seconds_now() > trial->deadline;
    }
    return count;
}

static bool recurs(Trial *trial, const Story *story, double seconds)
{
    Outcome outcome = run_story(trial->examiner, story, (Job){.seconds = seconds, .fresh = true});
    return counts_as_failing(trial, &outcome.finding) && outcome.passed + 1 == story->count;
}

/* Finds what the failure needs: nothing else, a dirty stack, or ever more of the earlier calls. */
static bool isolate(Trial *trial, const Batch *batch, size_t from, size_t index, Story *story)
{
    static const uint8_t dirt[] = {0xff, 0x01, 0xa5};
    /* A hang has had its full time once, and gets it again when it has been shrunk. */
    double seconds = trial->hanging ? CASE_SECONDS / 10 : CASE_SECONDS;
    if (recurs(trial, story, seconds))
        return true;
    Placement *placement = &story_last(story)->placement;
    Placement original = *placement;
    for (size_t i = 0; i < sizeof dirt && trial->examiner->runner->target->kind != COMMAND; i++) {
        placement->stack = dirt[i];
        if (recurs(trial, story, seconds))
            return true;
    }
    *placement = original;
    size_t greetings = trial->examiner->runner->target->kind == COMMAND;
    for (size_t earlier = 1; earlier < 4 * (index - from + greetings); earlier *= 4) {
        Story longer = {0};
        if (greetings && earlier > index - from) {
            Buffer letters = {0};
            Case greeting = command_greeting(claims_of(trial->examiner), &letters);
            story_add(&longer, &greeting);
            buffer_free(&letters);
        }
        for (size_t i = index - smaller(earlier, index - from); i <= index; i++) {
            Case c = batch_case(batch, i, NULL);
            story_add(&longer, &c);
        }
        bool found = recurs(trial, &longer, seconds);
        story_free(found ? story : &longer);
        if (found) {
            *story = longer;
            return true;
        }
    }
    return false;
}

/* Keeps the story in the fault if it fails under the full limits. */
static bool confirm(const Examiner *examiner, Story *story, Fault *fault)
{
    Finding finding = rerun(examiner, story);
    if (finding.kind == HANG)
        settle_timeout(examiner, story, &finding);
    if (!is_fault(finding.kind))
        return false;
    Story kept = story_copy(story);
    story_free(&fault->story);
    fault->story = kept;
    fault->finding = finding;
    return true;
}

Fault examine(const Examiner *examiner, const Batch *batch, size_t from, size_t index,
              const Finding *finding)
{
    Case c = batch_case(batch, index, NULL);
    Fault fault = {*finding, .found_m = bytes_length(&c.pattern), .found_n = bytes_length(&c.text)};
    story_add(&fault.story, &c);
    if (finding->kind == HANG)
        settle_timeout(examiner, &fault.story, &fault.finding);
    if (!is_fault(fault.finding.kind)) {
        story_free(&fault.story);
        return fault;
    }
    Trial trial = {{first_failing, NONE, false},
                   examiner,
                   fault.finding.kind == HANG,
                   seconds_now() + SHRINK_SECONDS};
    fault.erratic = !isolate(&trial, batch, from, index, &fault.story);
    if (fault.erratic)
        return fault;
    Story small = story_copy(&fault.story);
    shrink(&small, &trial.tester);
    fault.cut_short = trial.tester.exhausted;
    if (!confirm(examiner, &small, &fault))
        fault.erratic = !confirm(examiner, &fault.story, &fault);
    story_free(&small);
    return fault;
}
