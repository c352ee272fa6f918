#include "check/verify/judging.h"

#include "base/system/terminal.h"

enum { BATCH_CASES = 8192 };
#define BATCH_BYTES (4 * MIB)
#define ONE_PROCESS_BYTES (64 * MIB)

#define PATIENCE 3.0
#define THOROUGH_PATIENCE 120.0

/* Each repeat of a known fault costs a new process. A hang costs more, and so does a command. */
enum { REPEATS_A_STAGE = 24, MOST_REPEATS = 240, HANG_WEIGHT = 8, PIPED_WEIGHT = 3 };
#define KNOWN_HANG_SECONDS 0.05

/* Seconds that an ordinary search stays under, with sanitizers and on a busy machine. */
#define USUAL_BATCH 0.1
#define USUAL_CASE 20e-6
#define USUAL_BYTE 60e-9
#define USUAL_EMULATED_SLOWDOWN 20

/* Time far beyond what the size of the cases explains counts this many times against a stage. */
#define SLUGGISH_WEIGHT 3

/* After these, the wait is left to the runner, which can tell if its worker has stalled. */
enum { WAIT_MILLISECONDS = 10, MOST_WAITS = 1000 };

static Pace pace_for(const Program *program, const VerifySettings *settings)
{
    Pace pace = pace_start(settings->deep);
    if (program->cpu.is_emulated)
        pace_hurry(&pace);
    return pace;
}

void judging_begin(Judging *j, const Setup *setup, const VerifySettings *settings,
                   VerifyListener *listener, VerifyResult *total)
{
    *j = (Judging){settings,
                   listener,
                   total,
                   .pace = pace_for(setup->program, settings),
                   .company = 1 + setup->program->companions.count / 2,
                   .culprit = NONE};
    triage_begin(&j->triage, setup);
    j->triage.setup.survives_missing_code = true;
    j->crew = crew_open(setup->program, settings->jobs);
}

void judging_move(Judging *j, const Program *program)
{
    crew_close(&j->crew);
    j->triage.setup.program = program;
    j->pace = pace_for(program, j->settings);
    j->crew = crew_open(program, j->settings->jobs);
}

void judging_end(Judging *j)
{
    crew_close(&j->crew);
    batch_free(&j->filling);
}

static bool is_over(const Judging *j)
{
    return j->abandoned || j->total->ended_early || refusal();
}

static bool is_affordable(Judging *j, const Case *c, size_t stride)
{
    if (takes_error_path(&j->error_paths, c)) {
        j->result->skipped[MISSING_CODE]++;
        return false;
    }
    bool affordable = pace_admits(&j->pace, c, stride);
    j->result->skipped[SLOW] += !affordable;
    return affordable;
}

/* Leaves in the batch what is still worth running from case `from` on. */
static void keep_rest(Judging *j, Batch *batch, size_t from, size_t stride)
{
    if (from == batch->count) {
        batch_cut(batch, 0);
        return;
    }
    Batch rest = {0};
    for (size_t i = from; i < batch->count; i++) {
        Truth truth;
        Case c = batch_case(batch, i, &truth);
        bool is_aside = case_is_aside(&j->triage.aside, &c, &truth) ||
                        !claims_cover(&j->triage.setup.claims, &c);
        j->total->hidden += is_aside && bytes_length(&c.pattern);
        if (is_aside)
            j->result->skipped[SET_ASIDE]++;
        else if (is_affordable(j, &c, stride))
            batch_add(&rest, &c, &truth);
    }
    batch_free(batch);
    *batch = rest;
}

static void start(Judging *j, Job *job)
{
    bool deep = j->settings->deep;
    double slice = j->stage->needs == NEEDS_ONE_PROCESS ? j->pace.allowance : PACE_SLICE;
    slice *= (double)j->company;
    if (deep)
        slice = 0;
    /* What a search sets up on its first call races only then, so threads get many new processes. */
    if (j->stage->needs == NEEDS_THREADS)
        slice = PACE_SLICE / 10;
    job->settings = (BatchSettings){.seconds = triage_knows(&j->triage, HANG) ? KNOWN_HANG_SECONDS
                                                                              : CASE_SECONDS,
                                    .hasty = !deep,
                                    .slice = slice,
                                    .overlap = OVERLAP_SECONDS * (deep ? 4 : 1),
                                    .whole_runs = j->stage->needs == NEEDS_WHOLE_RUNS,
                                    .describe = true,
                                    .spared = job->settings.spared};
    job->version = j->triage.version;
    job->runner->start(job->runner, &j->triage.setup, &job->batch, 0, job->settings);
}

static void count_cases(Judging *j, const Batch *batch, size_t from, size_t to)
{
    StageResult *result = j->result;
    j->total->cases += to - from;
    for (size_t i = from; i < to; i++) {
        Truth truth;
        Case c = batch_case(batch, i, &truth);
        if (is_telling_match(&j->triage.setup.claims, &c, &truth))
            j->total->has_matched = true;
        result->longest_pattern = larger(result->longest_pattern, bytes_length(&c.pattern));
        result->longest_text = larger(result->longest_text, bytes_length(&c.text));
        result->cases++;
    }
}

static void note_repeat(Judging *j, Kind kind)
{
    j->total->hidden++;
    j->repeats += (size_t)(kind == HANG ? HANG_WEIGHT : 1) *
                  (offers(j->triage.setup.program, DIRECT_CALLS) ? 1 : PIPED_WEIGHT);
    j->abandoned = j->repeats - j->repeats_before >= REPEATS_A_STAGE;
    if (j->repeats >= MOST_REPEATS)
        j->total->ended_early = "a fault that was reported stops it again and again";
}

static void note_no_verdict(Judging *j, const Case *c, const Finding *finding)
{
    /* To skip this one would be to skip nearly all. */
    if (finding->kind == TOO_BIG && case_is_small(c) && !j->total->finding_count)
        refuse("cannot check %s: with m = %zu and n = %zu, %s", j->triage.setup.program->name,
               c->pattern.size, c->text.size, finding->actual);
    if (refusal())
        return;
    pace_lower_ceiling(&j->pace, c);
    if (finding->kind != NO_FINDING)
        j->result->skipped[finding->kind == TOO_BIG ? GIGABYTES : SLOW]++;
}

static void note_missing_code(Judging *j, Job *job, const Case *c, const Finding *finding)
{
    Builder *builder = j->triage.setup.program->builder;
    j->result->skipped[MISSING_CODE]++;
    if (finding->site)
        add_allocation_site(&job->settings.spared, (size_t)finding->site);
    else if (!learn_error_path(&j->error_paths, &(Recheck){job->runner, .setup = &j->triage.setup},
                               c))
        builder->refuse_incomplete(builder, NULL);
}

/* Whether that was the end of the case. If not, it is run again with more set aside. */
static bool handle_finding(Judging *j, Job *job, const BatchResult *result)
{
    Case c = batch_case(&job->batch, result->passed, NULL);
    Finding finding = result->finding;
    if (finding.kind == NO_CODE) {
        note_missing_code(j, job, &c, &finding);
        return true;
    }
    const Symptom *known = triage_recognise(&j->triage, &finding, &c);
    if (finding.kind == GAVE_UP) {
        /* Each such stop costs a process, so that place is spared for the rest of the batch. */
        add_allocation_site(&job->settings.spared, (size_t)finding.site);
    } else if (known) {
        judging_note_line(j, known->fault, &finding);
        if (job->version != j->triage.version)
            return false;
        note_repeat(j, finding.kind);
        j->result->skipped[SET_ASIDE]++;
        return true;
    } else {
        bool thorough = case_is_huge(&c) ? job->settings.whole_runs : j->settings->deep;
        Recheck recheck = {job->runner, &j->triage.setup, thorough,
                           thorough ? THOROUGH_PATIENCE : PATIENCE, j->total->finding_count > 0};
        finding = reduce_finding(&recheck, &job->batch, result);
        if (is_fault(finding.kind))
            judging_note(j, &recheck, &finding);
        else
            note_no_verdict(j, &c, &finding);
    }
    /* Shrinking may have slipped to another fault, and this one would then be lost. */
    bool again = is_fault(finding.kind) && !finding.erratic && !is_over(j);
    if (!again && finding.kind != TOO_SLOW && finding.kind != TOO_BIG && finding.kind != NOT_RUN)
        count_cases(j, &job->batch, result->passed, result->passed + 1);
    return !again;
}

/* Time that the size of its cases does not explain. A command is slow by nature, and so are the checks
 * on a built-in. */
static bool is_sluggish(const Judging *j, const Job *job, const BatchResult *result)
{
    double usual = USUAL_BATCH + USUAL_CASE * (double)result->passed +
                   USUAL_BYTE * (double)batch_start(&job->batch, result->passed);
    const Setup *setup = &j->triage.setup;
    if (!offers(setup->program, DIRECT_CALLS) || setup->claims.shape == SHAPE_BUILT_IN)
        return false;
    if (setup->program->cpu.is_emulated)
        usual *= USUAL_EMULATED_SLOWDOWN;
    return j->stage->needs != NEEDS_THREADS && result->seconds > usual;
}

/* Whatever is wrong or slow is left for each search's own run. */
static void part_company_at_trouble(Judging *j, const BatchResult *result)
{
    Kind kind = result->finding.kind;
    if (kind != NO_FINDING || j->result->skipped[SLOW])
        j->total->ended_early = "there was trouble";
    if (kind != NO_FINDING && kind != LEAK && kind != NOT_RUN)
        j->culprit = result->culprit;
}

/* Takes in the job's result, and starts it again on whatever is left. */
static void resume(Judging *j, Job *job)
{
    BatchResult result = job->runner->finish(job->runner);
    result.seconds /= (double)j->company;
    if (j->company > 1 && !is_over(j))
        part_company_at_trouble(j, &result);
    size_t next = 0;
    size_t thinning = 1;
    /* What it saw under older rules would depend on how far ahead it was. */
    if (job->version == j->triage.version && !is_over(j)) {
        next = result.passed;
        count_cases(j, &job->batch, 0, next);
        j->total->hidden += result.excused;
        progress("%s: %zu cases", j->stage->name, j->result->cases);
        bool sluggish = is_sluggish(j, job, &result);
        thinning = pace_spend(&j->pace, result.seconds * (sluggish ? SLUGGISH_WEIGHT : 1));
        /* The case in which it paused is most likely one of those that take the time. */
        if (sluggish && result.finding.kind == NO_FINDING && next && next < job->batch.count) {
            Case last = batch_case(&job->batch, next - 1, NULL);
            pace_suspect(&j->pace, &last);
        }
        if (result.finding.kind != NO_FINDING)
            next += handle_finding(j, job, &result);
    }
    keep_rest(j, &job->batch, is_over(j) ? job->batch.count : next, thinning);
    if (job->batch.count)
        start(j, job);
}

/* Sees the oldest job through to its end. One behind it that has only paused need not wait for that. */
static void collect(Judging *j)
{
    Job **jobs = j->crew.jobs;
    while (jobs[0]->batch.count) {
        for (size_t waits = 0;
             waits < MOST_WAITS && job_progress(jobs[0], WAIT_MILLISECONDS) == RUNNING; waits++)
            for (size_t i = 1; i < j->crew.busy; i++)
                if (job_progress(jobs[i], 0) == PAUSED)
                    resume(j, jobs[i]);
        resume(j, jobs[0]);
    }
    crew_release(&j->crew);
}

static void dispatch(Judging *j)
{
    while (!is_over(j) && crew_is_due(&j->crew))
        collect(j);
    if (j->triage.version)
        keep_rest(j, &j->filling, 0, 1);
    if (!is_over(j) && j->filling.count) {
        Job *job = crew_assign(&j->crew, &j->filling);
        job->settings.spared = (AllocationSites){0};
        start(j, job);
    }
    batch_cut(&j->filling, 0);
}

void judging_begin_stage(Judging *j, const Stage *stage, StageResult *result)
{
    j->stage = stage;
    j->result = result;
    j->added = 0;
    j->repeats_before = j->repeats;
    j->abandoned = false;
    pace_begin_stage(&j->pace);
}

static bool is_full(const Judging *j)
{
    Needs needs = j->stage->needs;
    /* Two threads need two cores, which other workers would take. */
    if (needs == NEEDS_ONE_PROCESS || needs == NEEDS_THREADS)
        return j->filling.records.size > ONE_PROCESS_BYTES;
    /* Each of these takes seconds, so the workers share them. */
    if (needs == NEEDS_WHOLE_RUNS)
        return true;
    /* The first batches are small, since most faults show in the first cases of some stage. */
    bool early = j->added < BATCH_CASES && needs != NEEDS_ALLOCATIONS;
    return j->filling.count >= (early ? BATCH_CASES / 4 : BATCH_CASES) ||
           j->filling.records.size > BATCH_BYTES;
}

bool judging_add(Judging *j, const Case *c)
{
    j->added++;
    if (is_affordable(j, c, j->pace.stride)) {
        batch_add_judged(&j->filling, c, shape_questions(j->triage.setup.claims.shape));
        if (is_full(j))
            dispatch(j);
    }
    return !is_over(j);
}

void judging_end_stage(Judging *j)
{
    dispatch(j);
    while (j->crew.busy && !j->is_full)
        collect(j);
    j->result->cut_short = is_over(j);
}
