#include "stages.h"

#include "arena.h"
#include "pace.h"
#include "process.h"
#include "stage.h"
#include "terminal.h"
#include "vector_files.h"

enum { MOST_LANES = 2, BATCH_CASES = 8192 };
#define BATCH_BYTES (4 * MIB)
#define ONE_PROCESS_BYTES (64 * MIB)

/* While one worker judges a batch, another judges the next, and a third batch is being made. They
 * are collected in order, so the first fault is the same one on every run. */
typedef struct {
    Runner *runner;
    Batch batch;
    bool busy;
} Lane;

typedef struct {
    Generator generator;
    const Options *options;
    Verdict *verdict;
    Lane lanes[MOST_LANES];
    size_t lane_count, next_lane;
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

static Job stage_job(const Run *run)
{
    bool deep = run->options->deep;
    double slice = run->stage->needs == NEEDS_ONE_PROCESS ? run->pace.allowance : PACE_SLICE;
    return (Job){.seconds = CASE_SECONDS,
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

static void handle_finding(Run *run, const Lane *lane, size_t index, const Finding *finding)
{
    bool deep = run->options->deep;
    Case c = batch_case(&lane->batch, index, NULL);
    bool thorough = case_is_huge(&c) ? stage_job(run).whole_runs : deep;
    Examiner examiner = {lane->runner, thorough, thorough ? 120 : 3};
    Fault fault = examine(&examiner, &lane->batch, 0, index, finding);
    Kind kind = fault.finding.kind;
    /* To skip this one would be to skip nearly all. */
    if (kind == TOO_BIG && case_is_small(&c))
        die("cannot check %s: with m = %zu and n = %zu, %s", lane->runner->target->name,
            c.pattern.size, c.text.size, fault.finding.actual);
    if (is_fault(kind)) {
        run->verdict->fault = fault;
        run->generator.stopped = run->result->failed = true;
    } else {
        pace_lower_ceiling(&run->pace, &c);
    }
    if (kind == TOO_BIG || kind == TOO_SLOW)
        run->result->skipped[kind == TOO_BIG ? GIGABYTES : SLOW]++;
    else
        count_cases(run->result, &lane->batch, index, index + 1);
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

static void collect(Run *run, Lane *lane)
{
    while (lane->busy && !run->generator.stopped) {
        Outcome outcome = lane->runner->finish(lane->runner);
        lane->busy = false;
        size_t next = outcome.passed;
        count_cases(run->result, &lane->batch, 0, next);
        progress("%s: %zu cases", run->stage->name, run->result->cases);
        if (outcome.finding.kind != NO_FAULT)
            handle_finding(run, lane, next++, &outcome.finding);
        size_t thinning = pace_spend(&run->pace, outcome.seconds);
        if (run->generator.stopped || next == lane->batch.count)
            return;
        keep_rest(run, &lane->batch, next, thinning);
        if ((lane->busy = lane->batch.count > 0))
            lane->runner->start(lane->runner, &lane->batch, 0, stage_job(run));
    }
}

static void dispatch(Run *run)
{
    Lane *lane = &run->lanes[run->next_lane++ % run->lane_count];
    collect(run, lane);
    if (!run->generator.stopped && run->filling.count) {
        Batch emptied = lane->batch;
        lane->batch = run->filling;
        run->filling = emptied;
        if (!lane->runner)
            lane->runner = runner_open(run->lanes[0].runner->target);
        lane->runner->start(lane->runner, &lane->batch, 0, stage_job(run));
        lane->busy = true;
    }
    batch_clear(&run->filling);
}

static void take(Generator *self, const Case *c)
{
    Run *run = (Run *)self;
    bool one_process = run->stage->needs == NEEDS_ONE_PROCESS;
    size_t number = one_process ? 0 : run->offered++;
    if (self->stopped || number % run->options->shards != run->options->shard)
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
        most = 1; /* each takes seconds, so the lanes share them */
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
            Story story = vector_story(vector);
            for (size_t i = 0; i < story.count; i++)
                g->take(g, &story.calls[i]);
            story_free(&story);
        }
    }
    vector_files_free(&bundled);
}

static const char *reason_not_to_run(const Run *run, const Stage *stage)
{
    const Target *target = run->lanes[0].runner->target;
    if (run->generator.stopped)
        return "a fault was found before it";
    Subject builtin = {0};
    if (target->kind == BUILT_IN)
        builtin = parse_implementation(target->name);
    if (stage->needs == NEEDS_A_STREAM && target->claims.shape != SHAPE_STREAM && !builtin.open)
        return "not a stream";
    bool scans = stage->needs == NEEDS_WHOLE_RUNS;
    bool huge = scans || stage->needs == NEEDS_ADDRESS_SPACE;
    if ((huge || stage->needs == NEEDS_OUR_MEMORY) && target->kind == COMMAND)
        return "a command has its own memory";
    if (huge && !arena_has_room_for_gigabytes())
        return "ulimit -v leaves no room for gigabytes";
    if (scans && !run->options->deep)
        return "scans past 2^31 and 2^32 wait for --deep";
    return NULL;
}

static void run_stage(Run *run, const Stage *stage)
{
    Verdict *verdict = run->verdict;
    if (verdict->stage_count == MOST_STAGES - 1)
        die("more stages than MOST_STAGES allows");
    StageResult *result = &verdict->stages[verdict->stage_count++];
    *result = (StageResult){stage->name, stage->covers, .not_run = reason_not_to_run(run, stage)};
    if (result->not_run)
        return;
    double began = seconds_now();
    run->stage = stage;
    run->result = result;
    run->offered = 0;
    pace_begin_stage(&run->pace);
    stage_run(stage, &run->generator, run->options->seed);
    for (size_t round = 0; round <= run->lane_count; round++)
        dispatch(run);
    result->seconds = seconds_now() - began;
}

void run_stages(const Options *options, Runner *runner, Verdict *verdict)
{
    const Target *target = runner->target;
    bool command = target->kind == COMMAND;
    Run run = {.generator = {.effort = (Effort)((command ? BRIEF : NORMAL) + options->deep),
                             .claims = target->claims,
                             .take = take},
               .options = options,
               .pace = pace_start(options->deep),
               .verdict = verdict,
               .lanes = {{.runner = runner}},
               .lane_count = command ? 1 : smaller(usable_cpus(), MOST_LANES)};
    const char *covers = run.generator.effort == DEEP ? "the bundled vectors"
                                                      : "the bundled vectors of up to 64 KiB";
    run_stage(&run, &(Stage){"vectors", covers, generate_vectors, NEEDS_NOTHING});
    for (size_t index = 0; stage_at(index); index++)
        run_stage(&run, stage_at(index));
    for (Lane *lane = run.lanes; lane < run.lanes + run.lane_count; lane++) {
        if (lane->runner && lane->runner != runner)
            lane->runner->close(lane->runner);
        batch_free(&lane->batch);
    }
    batch_free(&run.filling);
}
