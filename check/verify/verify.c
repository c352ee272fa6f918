#include "check/verify/verify.h"

#include "base/system/process.h"
#include "base/system/terminal.h"
#include "check/vectors/vectors.h"
#include "check/verify/pace.h"
#include "fuzz/stages/generator.h"
#include "oracle/arena.h"

enum { MOST_IN_FLIGHT = 2, BATCH_CASES = 8192 };
#define BATCH_BYTES (4 * MIB)
#define ONE_PROCESS_BYTES (64 * MIB)

/* While one worker judges a batch, another judges the next, and a third batch is being made. They
 * are collected in order, so the first fault is the same one on every run. */
typedef struct {
    Runner *runner;
    Batch batch;
    bool busy;
} PendingBatch;

typedef struct {
    Generator generator;
    const VerifySettings *settings;
    VerifyResult *total;
    PendingBatch in_flight[MOST_IN_FLIGHT];
    size_t most_in_flight, dispatched;
    Batch filling;
    Pace pace;

    /* For the stage at hand */
    const Stage *stage;
    StageResult *result;
    size_t offered;
} Run;

static bool is_affordable(Run *run, const Case *c, size_t stride)
{
    bool affordable = pace_admits(&run->pace, c, stride);
    run->result->skipped[SLOW] += !affordable;
    return affordable;
}

static BatchSettings stage_settings(const Run *run)
{
    bool deep = run->settings->deep;
    double slice = run->stage->needs == NEEDS_ONE_PROCESS ? run->pace.allowance : PACE_SLICE;
    return (BatchSettings){.seconds = CASE_SECONDS,
                           .slice = deep ? 0 : slice,
                           .whole_runs = run->stage->needs == NEEDS_WHOLE_RUNS};
}

static void count_cases(StageResult *result, const Batch *batch, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++) {
        Case c = batch_case(batch, i, NULL);
        result->longest_pattern = larger(result->longest_pattern, bytes_length(&c.pattern));
        result->longest_text = larger(result->longest_text, bytes_length(&c.text));
        result->cases++;
    }
}

static void handle_finding(Run *run, const PendingBatch *pending, const BatchResult *result)
{
    size_t index = result->passed;
    bool deep = run->settings->deep;
    Case c = batch_case(&pending->batch, index, NULL);
    bool thorough = case_is_huge(&c) ? stage_settings(run).whole_runs : deep;
    Recheck recheck = {pending->runner, thorough, thorough ? 120 : 3};
    Finding finding = reduce_finding(&recheck, &pending->batch, result);
    Kind kind = finding.kind;
    /* To skip this one would be to skip nearly all. */
    if (kind == TOO_BIG && case_is_small(&c))
        die("cannot check %s: with m = %zu and n = %zu, %s", pending->runner->subject->name,
            c.pattern.size, c.text.size, finding.actual);
    if (is_fault(kind)) {
        run->total->finding = finding;
        run->generator.stopped = run->result->failed = true;
    } else {
        pace_lower_ceiling(&run->pace, &c);
    }
    if (kind == TOO_BIG || kind == TOO_SLOW)
        run->result->skipped[kind == TOO_BIG ? GIGABYTES : SLOW]++;
    else
        count_cases(run->result, &pending->batch, index, index + 1);
}

/* Leaves in the batch what is still worth running from case `from` on. */
static void keep_rest(Run *run, Batch *batch, size_t from, size_t stride)
{
    Batch rest = {0};
    for (size_t i = from; i < batch->count; i++) {
        Truth truth;
        Case c = batch_case(batch, i, &truth);
        if (is_affordable(run, &c, stride))
            batch_add(&rest, &c, &truth);
    }
    batch_free(batch);
    *batch = rest;
}

static void collect(Run *run, PendingBatch *pending)
{
    while (pending->busy && !run->generator.stopped) {
        BatchResult result = pending->runner->finish(pending->runner);
        pending->busy = false;
        size_t next = result.passed + (result.finding.kind != NO_FINDING);
        count_cases(run->result, &pending->batch, 0, result.passed);
        progress("%s: %zu cases", run->stage->name, run->result->cases);
        if (result.finding.kind != NO_FINDING)
            handle_finding(run, pending, &result);
        size_t thinning = pace_spend(&run->pace, result.seconds);
        if (run->generator.stopped || next == pending->batch.count)
            return;
        keep_rest(run, &pending->batch, next, thinning);
        if ((pending->busy = pending->batch.count > 0))
            pending->runner->start(pending->runner, &pending->batch, 0, stage_settings(run));
    }
}

static void dispatch(Run *run)
{
    PendingBatch *pending = &run->in_flight[run->dispatched++ % run->most_in_flight];
    collect(run, pending);
    if (!run->generator.stopped && run->filling.count) {
        Batch emptied = pending->batch;
        pending->batch = run->filling;
        run->filling = emptied;
        if (!pending->runner)
            pending->runner = runner_open(run->in_flight[0].runner->subject);
        pending->runner->start(pending->runner, &pending->batch, 0, stage_settings(run));
        pending->busy = true;
    }
    batch_clear(&run->filling);
}

static void take(Generator *self, const Case *c)
{
    Run *run = (Run *)self;
    bool one_process = run->stage->needs == NEEDS_ONE_PROCESS;
    size_t number = one_process ? 0 : run->offered++;
    if (self->stopped || number % run->settings->shards != run->settings->shard)
        return;
    if (!claims_cover(&self->claims, c)) {
        run->result->skipped[UNCLAIMED]++;
        return;
    }
    if (!is_affordable(run, c, run->pace.stride))
        return;
    batch_add_judged(&run->filling, c, shape_questions(self->claims.shape));
    /* The first batches are small, since most faults show in the first cases of some stage. */
    size_t most = run->offered < BATCH_CASES ? BATCH_CASES / 4 : BATCH_CASES;
    if (run->stage->needs == NEEDS_WHOLE_RUNS)
        most = 1; /* each takes seconds, so the workers share them */
    if (one_process ? run->filling.records.size > ONE_PROCESS_BYTES
                    : run->filling.count >= most || run->filling.records.size > BATCH_BYTES)
        dispatch(run);
}

static void generate_vectors(Generator *g)
{
    VectorFiles bundled = vector_files_read(&(Words){0});
    for (size_t f = 0; f < words_count(&bundled.names); f++) {
        const VectorFile *file = &bundled.files[f];
        for (const Vector *vector = file->vectors; vector < file->vectors + file->count; vector++) {
            /* The two-million-byte cases take a naive search billions of steps. */
            if (vector->size > 64 * KIB && g->effort != DEEP)
                continue;
            Calls calls = vector_calls(vector);
            for (size_t i = 0; i < calls.count; i++)
                g->take(g, &calls.cases[i]);
            calls_free(&calls);
        }
    }
    vector_files_free(&bundled);
}

static const char *reason_not_to_run(const Run *run, const Stage *stage)
{
    const Subject *subject = run->in_flight[0].runner->subject;
    if (run->generator.stopped)
        return "a fault was found before it";
    if (stage->needs == NEEDS_A_STREAM && subject->claims.shape != SHAPE_STREAM && !subject->open)
        return "not a stream";
    bool scans = stage->needs == NEEDS_WHOLE_RUNS;
    bool huge = scans || stage->needs == NEEDS_ADDRESS_SPACE;
    if ((huge || stage->needs == NEEDS_OUR_MEMORY) && subject_is_piped(subject))
        return subject->kind == SCRIPT ? "a script has its own memory"
                                       : "a command has its own memory";
    if (huge && !arena_has_room_for_gigabytes())
        return "ulimit -v leaves no room for gigabytes";
    if (scans && !run->settings->deep)
        return "scans past 2^31 and 2^32 wait for --deep";
    return NULL;
}

static void run_stage(Run *run, const Stage *stage)
{
    VerifyResult *total = run->total;
    if (total->stage_count == MOST_STAGES - 1)
        die("more stages than MOST_STAGES allows");
    StageResult *result = &total->stages[total->stage_count++];
    *result = (StageResult){stage->name, stage->covers, .not_run = reason_not_to_run(run, stage)};
    if (result->not_run)
        return;
    double began = seconds_now();
    run->stage = stage;
    run->result = result;
    run->offered = 0;
    pace_begin_stage(&run->pace);
    stage_run(stage, &run->generator, run->settings->seed);
    for (size_t round = 0; round <= run->most_in_flight; round++)
        dispatch(run);
    result->seconds = seconds_now() - began;
}

static void run_stages(const VerifySettings *settings, Runner *runner, VerifyResult *total)
{
    const Subject *subject = runner->subject;
    bool piped = subject_is_piped(subject);
    Run run = {.generator = {.effort = (Effort)((piped ? BRIEF : NORMAL) + settings->deep),
                             .claims = subject->claims,
                             .take = take},
               .settings = settings,
               .pace = pace_start(settings->deep),
               .total = total,
               .in_flight = {{.runner = runner}},
               .most_in_flight = piped ? 1 : smaller(usable_cpus(), MOST_IN_FLIGHT)};
    const char *covers = run.generator.effort == DEEP ? "the bundled vectors"
                                                      : "the bundled vectors of up to 64 KiB";
    run_stage(&run, &(Stage){"vectors", covers, generate_vectors, NEEDS_NOTHING});
    for (size_t index = 0; stage_at(index); index++)
        run_stage(&run, stage_at(index));
    for (PendingBatch *pending = run.in_flight; pending < run.in_flight + run.most_in_flight;
         pending++) {
        if (pending->runner && pending->runner != runner)
            pending->runner->close(pending->runner);
        batch_free(&pending->batch);
    }
    batch_free(&run.filling);
}

void verify_subject(const Subject *subject, const VerifySettings *settings, VerifyResult *result)
{
    Runner *runner = runner_open(subject);
    run_stages(settings, runner, result);
    for (size_t i = 0; i < result->stage_count; i++)
        result->cases += result->stages[i].cases;
    if (result->cases == 0)
        die("no case was checked: none lies in this shard and within the lengths claimed");
    GrowthResult *growth = &result->growth;
    if (!result->finding.calls.count && settings->shard == 0)
        *growth = measure_growth(runner);
    runner->close(runner);
    if (growth->finding.calls.count) {
        result->finding = growth->finding;
        result->stages[result->stage_count++] =
            (StageResult){"hostile", "the inputs that measure growth", .cases = 1, .failed = true};
    } else if (settings->linear && growth->obstacle) {
        die("cannot tell whether %s is linear: %s", subject->name, growth->obstacle);
    }
}
