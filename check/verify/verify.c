#include "check/verify/verification.h"

#include <assert.h>
#include <string.h>

#define ONLY_SHARD_1 "shard 1 does that"

/* Cases that depend on one another cannot be dealt out, and those that need a further build are not worth it. */
static bool is_for_one_shard(const Stage *stage)
{
    Needs needs = stage->needs;
    return needs == NEEDS_ONE_PROCESS || needs == NEEDS_THREADS || needs == NEEDS_SOURCE ||
           needs == NEEDS_A_TRACE || needs == NEEDS_MSAN;
}

static void take(Generator *self, const Case *c)
{
    Verification *run = (Verification *)self;
    Judging *j = &run->judging;
    size_t number = is_for_one_shard(j->stage) ? 0 : run->offered++;
    if (self->stopped || number % j->settings->shards != j->settings->shard)
        return;
    bool fits = !case_is_huge(c) || offers(j->triage.setup.program, HUGE_ARGUMENTS);
    if (fits && claims_cover(&self->claims, c))
        self->stopped = !judging_add(j, c);
    else
        j->result->skipped[UNCLAIMED]++;
}

static void find_obstacle(Verification *run, const Stage *stage, StageResult *result)
{
    const Judging *j = &run->judging;
    Needs needs = stage->needs;
    Setup claimed = {j->triage.setup.program, .claims = j->triage.claimed};
    result->not_run = j->total->ended_early ? "a fault was found before it"
                                            : obstacle_to_stage(&claimed, stage, j->settings->deep);
    result->loses_nothing = needs == NEEDS_A_STREAM || needs == NEEDS_A_CONTRACT ||
                            needs == NEEDS_THREADS ||
                            (claimed.claims.shape == SHAPE_BUILT_IN && needs < NEEDS_A_TRACE);
    if (!result->not_run && is_for_one_shard(stage) && j->settings->shard) {
        result->not_run = ONLY_SHARD_1;
        result->loses_nothing = result->loses_nothing && needs != NEEDS_THREADS;
    }
    if (!result->not_run)
        result->not_run = prepare_stage(run, stage, &result->loses_nothing);
}

static StageResult *result_of(VerifyResult *total, const Stage *stage)
{
    for (size_t i = 0; i < total->stage_count; i++)
        if (strcmp(total->stages[i].name, stage->name) == 0)
            return &total->stages[i];
    assert(total->stage_count < MOST_STAGES);
    total->stages[total->stage_count] = (StageResult){stage->name, .covers = stage->covers};
    return &total->stages[total->stage_count++];
}

static const StageResult *among_passed(const PassedStages *passed, const Stage *stage)
{
    for (size_t i = 0; passed && i < passed->count; i++)
        if (strcmp(passed->list[i].name, stage->name) == 0)
            return &passed->list[i];
    return NULL;
}

/* A brief run has no pattern that outgrows a stack, and too few calls for a counter to wrap. Those cost little,
 * so the first CPU gets them even if it is emulated. */
static Effort effort_for(const Verification *run, const Stage *stage)
{
    const Program *program = run->judging.triage.setup.program;
    bool is_cheap = stage->generate == generate_megabytes || stage->generate == generate_repeats;
    bool is_slow = program->cpu.is_emulated && (run->has_moved || !is_cheap);
    Effort usual = offers(program, DIRECT_CALLS) && !is_slow ? NORMAL : BRIEF;
    return run->judging.settings->deep ? (Effort)(usual + 1) : usual;
}

static const StageResult *run_stage(Verification *run, const Stage *stage)
{
    Judging *j = &run->judging;
    double began = seconds_now();
    StageResult *result = result_of(j->total, stage);
    /* What is said of a stage that is left out is true of the first CPU. */
    StageResult *outlook = run->has_moved ? KEPT(StageResult, .name = stage->name) : result;
    run->generator.effort = effort_for(run, stage);
    find_obstacle(run, stage, outlook);
    /* What seemed to stand in its way may be only the refusal. */
    if (refusal())
        outlook->not_run = NULL;
    if (outlook->not_run || refusal())
        return outlook;
    result->not_run = NULL;
    const StageResult *passed = run->has_moved ? NULL : among_passed(j->settings->passed, stage);
    if (passed) {
        *result = *passed;
        j->total->cases += passed->cases;
        j->total->has_matched = j->total->has_matched || j->settings->passed->has_matched;
        return result;
    }
    run->offered = 0;
    run->generator.stopped = false;
    run->generator.is_traced =
        run->generator.effort == NORMAL && offers(j->triage.setup.program, COVERAGE);
    run->generator.claims = j->triage.claimed;
    run->generator.claims.max_unit = j->triage.setup.claims.max_unit;
    judging_begin_stage(j, stage, result);
    stage_run(stage, &run->generator, j->settings->seed);
    judging_end_stage(j);
    result->seconds += seconds_now() - began;
    return result;
}

static void run_stages(Verification *run)
{
    Stage vectors = vectors_stage(effort_for(run, &(Stage){0}));
    run_stage(run, &vectors);
    for (size_t index = 0; stage_at(index) && !refusal(); index++)
        run_stage(run, stage_at(index));
    for (size_t index = 0; late_stage_at(index) && !refusal(); index++) {
        const Stage *stage = late_stage_at(index);
        const char *obstacle = run_stage(run, stage)->not_run;
        if (obstacle && stage->needs == NEEDS_SOURCE && !run->has_moved)
            run->judging.total->coverage.obstacle = obstacle;
    }
}

/* After a fault it is measured only if it could be another. */
static void run_growth(Judging *j)
{
    VerifyResult *total = j->total;
    GrowthResult *growth = &total->growth;
    Runner *runner = j->crew.jobs[0]->runner;
    if (j->settings->shard)
        growth->obstacle = ONLY_SHARD_1;
    if (j->settings->shard || total->ended_early || (total->finding_count && !j->settings->linear))
        return;
    *growth = measure_growth(runner, &j->triage.setup);
    if (growth->finding.calls.count && !triage_recognise(&j->triage, &growth->finding, NULL)) {
        j->result =
            result_of(total, &(Stage){"hostile", .covers = "the inputs that measure growth"});
        j->result->cases++;
        judging_note(j, &(Recheck){runner, &j->triage.setup, .patience = 3}, &growth->finding);
        return;
    }
    if (j->settings->linear && growth->obstacle && !total->finding_count)
        refuse("cannot tell whether %s is linear: %s", j->triage.setup.program->name,
               growth->obstacle);
}

/* Under an emulator that takes long, so it is done again only if the verdict hangs on it. */
static void run_growth_again(Judging *j)
{
    const Cpu *cpu = &j->triage.setup.program->cpu;
    GrowthResult first = j->total->growth;
    if (first.quadratic || (cpu->is_emulated && !j->settings->linear))
        return;
    run_growth(j);
    if (j->total->growth.quadratic)
        j->total->growth.cpu = cpu->name;
    else
        j->total->growth = first;
}

static CpuResult run_on_cpu(Verification *run, Cpu cpu)
{
    Judging *j = &run->judging;
    size_t cases_before = j->total->cases;
    const Program *program = program_on(run->setup, cpu);
    if (program) {
        judging_move(j, program);
        run->has_moved = true;
        run_stages(run);
    }
    if (!refusal())
        run_growth_again(j);
    return (CpuResult){program ? program->cpu : cpu, program ? program->checks : NULL,
                       j->total->cases - cases_before, cpu.is_tentative ? take_refusal() : NULL};
}

static void run_other_cpus(Verification *run)
{
    VerifyResult *total = run->judging.total;
    Cpus cpus = other_cpus(run->setup->program);
    for (size_t i = 0; i < cpus.count && !total->ended_early && !refusal(); i++) {
        CpuResult result = run_on_cpu(run, cpus.list[i]);
        APPEND(&total->cpus, result);
        if (!result.not_run)
            note_cpu_that_runs(&cpus, &cpus.list[i]);
    }
}

static bool has_shown_something(const VerifyResult *result)
{
    if (result->finding_count || result->has_matched)
        return true;
    if (result->cases == 0)
        return refuse(
            "no case was checked: none lies in this shard and within the lengths claimed");
    return refuse(
        "no case could match: the %zu in this shard and within the lengths claimed would also "
        "pass a search that finds nothing",
        result->cases);
}

/* A pass must not rest on the lesser part of the cases, nor leave out the empty pattern unasked. */
static bool has_checked_enough(const Judging *j)
{
    const Program *program = j->triage.setup.program;
    size_t missed = 0;
    for (size_t i = 0; i < j->total->stage_count; i++)
        missed += j->total->stages[i].skipped[MISSING_CODE];
    if (j->total->finding_count || !missed)
        return true;
    if (j->error_paths.for_empty_pattern)
        return refuse(
            "for the empty pattern, the search in %s calls code that it was not given (%s).\n"
            "It passed the other cases. If it is meant to refuse that pattern, give --allow "
            "empty-pattern.\nOtherwise give the file that has the code after --.",
            program->name, program->missing_handlers);
    if (missed > j->total->cases)
        program->builder->refuse_incomplete(program->builder, NULL);
    return !refusal();
}

static Verification *begin(const Setup *setup, const VerifySettings *settings,
                           VerifyListener *listener, VerifyResult *result)
{
    Verification *run = KEPT(Verification, {.claims = setup->claims, .take = take}, .setup = setup);
    result->coverage.obstacle = "the run ended before that";
    judging_begin(&run->judging, setup, settings, listener, result);
    return run;
}

/* Once its code has been read, a wide search gets units from that. Huge cases are mostly skipped. */
static bool can_be_shared(size_t index, const Claims *claims)
{
    for (size_t i = 0; i < index; i++)
        if (stage_at(i)->needs == NEEDS_CODE && (claims->contract & WIDE))
            return false;
    return stage_at(index)->needs < NEEDS_THREADS;
}

size_t verify_in_company(const Setup *setup, const VerifySettings *settings, PassedStages *passed)
{
    VerifyResult *result = keep(allocate(1, sizeof *result));
    Verification *run = begin(setup, settings, NULL, result);
    for (size_t i = 0; stage_at(i) && !result->ended_early && !refusal(); i++) {
        if (!can_be_shared(i, &setup->claims) || among_passed(passed, stage_at(i)))
            continue;
        StageResult stage = *run_stage(run, stage_at(i));
        if (stage.not_run || result->ended_early || stage.skipped[SLOW] || refusal())
            continue;
        stage.seconds /= (double)run->judging.company;
        passed->list[passed->count++] = stage;
        passed->has_matched = passed->has_matched || result->has_matched;
    }
    judging_end(&run->judging);
    return take_refusal() ? NONE : run->judging.culprit;
}

bool verify(const Setup *setup, const VerifySettings *settings, VerifyListener *listener,
            VerifyResult *result)
{
    Verification *run = begin(setup, settings, listener, result);
    run_stages(run);
    if (!refusal() && has_checked_enough(&run->judging) && has_shown_something(result))
        run_growth(&run->judging);
    const Program *program = setup->program;
    APPEND(&result->cpus, (CpuResult){program->cpu, program->checks, .cases = result->cases});
    if (!refusal() && !result->ended_early)
        run_other_cpus(run);
    judging_end(&run->judging);
    if (program->fleet && !result->finding_count && !refusal())
        result->omissions = program->fleet->left_out(program->fleet);
    /* What cannot be checked after a fault does not undo that fault. */
    if (refusal() && result->finding_count) {
        result->ended_early = take_refusal();
        result->stages[result->stage_count - 1].cut_short = true;
    }
    return !refusal();
}
