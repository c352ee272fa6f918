/* Whether a search's work grows with n + m, or with n times m. */
#include "check/verify/verify.h"

#include "base/system/terminal.h"
#include "check/verify/steepness.h"
#include "fuzz/hostile.h"

#include <string.h>

#define ABOVE_FIXED_COST 64.0
#define LONGEST_CALL (20 * CASE_SECONDS)

/* A counted step takes less than this. Time beyond that is work out of sight: in another library, or
 * in assembly. */
#define SLOWEST_STEP 5e-9

/* A command that waits longer than this for each second of its CPU time may not be waiting for a
 * core, but asleep or served by a process that is not its own. */
#define HEAVY_LOAD 10.0

enum { FIRST_SIZE = 256, PAST_THRESHOLDS = 4096, TEXT_FACTOR = 4 };

typedef struct {
    Meter meter;
    const char *name;
    double enough;     /* once a call costs this much, larger inputs add nothing */
    double heavy_byte; /* linear searches mostly stay below this cost for a byte of text */
    size_t longest;
} Method;

static const Method counting = {METER_WORK, "counted steps", 3e7, 16, 32 * KIB};
static const Method timing = {METER_TIME, "CPU time", 0.03, 20e-9, 128 * KIB};
/* An emulator's seconds are counted as fewer; see EMULATED_PATIENCE. */
static const Method emulating = {METER_TIME, "CPU time", 0.006, 40e-9, 32 * KIB};
static const Method piping = {METER_TIME, "CPU time", 0.08, 100e-9, 64 * KIB};
static const Method waiting = {METER_TIME, "time to answer", 0.08, 100e-9, 64 * KIB};

typedef struct {
    Runner *runner;
    const Setup *setup;
    const Recheck *supervised; /* the same search under the sanitizers, if this one counts steps */
    const Method *method;
    GrowthResult *growth;
    CaseBuilder builder;
    double unseen;     /* the seconds of the last call that its cost does not explain */
    bool lacks_memory; /* that is why it did not end */
} Probe;

/* A match lies at the far end of the text, seen from where the search starts. A built-in starts from
 * both ends, so its match lies in the middle. */
static Case input_of_size(Probe *probe, size_t size)
{
    const Claims *claims = &probe->setup->claims;
    size_t m = larger(smaller(size, claims->max_pattern), larger(claims->min_pattern, 1));
    size_t rest = TEXT_FACTOR * size - smaller(m, size);
    size_t after = claims->shape == SHAPE_BUILT_IN ? rest / 2 : 0;
    hostile_case(&probe->builder, probe->growth->families, m, rest - after);
    add_slice(&probe->builder, 0, m);
    if (after) {
        uint8_t *copy = buffer_extend(&probe->builder.text, after);
        memcpy(copy, probe->builder.text.data, after);
    }
    Case c = builder_case(&probe->builder);
    if (shape_question(claims->shape) == LAST)
        case_mirror(&c);
    claims_take(claims, &c);
    return c;
}

/* The largest of the sizes `size`, half of it and so on whose text the subject claims. */
static size_t claimed_size(const Claims *claims, size_t size)
{
    while (size && (TEXT_FACTOR - 1) * size + larger(size, claims->min_pattern) > claims->max_text)
        size /= 2;
    return size;
}

static void add_match(void *tally, uint64_t offset)
{
    tally_add(tally, (size_t)offset, (size_t)offset);
}

/* The oracle is quadratic itself, so a proved search stands in. A fault is confirmed by the oracle. */
static void add_case(Batch *batch, const Case *c)
{
    Subject proved = builtin_named("kmp-morris");
    Prepared prepared;
    prepare(&prepared, &proved, c->pattern);
    checked(prepared.tables);
    Tally tally = tally_begin(c, EVERY_QUESTION, &batch->scratch);
    ask_all(&prepared, c->text, add_match, &tally);
    kmpcheck_free(prepared.tables);
    batch_add(batch, c, &tally.truth);
}

static double read_cost(Probe *probe, const BatchResult *result)
{
    if (probe->method == &piping) {
        probe->unseen = result->cost - HEAVY_LOAD * result->busy;
        return result->busy;
    }
    double step = SLOWEST_STEP * slowdown_of(probe->setup->program);
    if (probe->method == &counting)
        probe->unseen = result->busy - step * result->cost;
    return result->cost;
}

/* The mean over so many calls. Once one has not ended well, nothing more is measured, and it is 0. */
static double cost_at(Probe *probe, size_t size, size_t calls)
{
    GrowthResult *growth = probe->growth;
    if (!growth->measured)
        return 0;
    Case c = input_of_size(probe, size);
    Batch batch = {0};
    add_case(&batch, &c);
    double total = 0;
    for (size_t i = 0; i < calls; i++) {
        BatchSettings settings = {
            .seconds = LONGEST_CALL, .describe = true, .meter = probe->method->meter};
        BatchResult result = runner_run(probe->runner, probe->setup, &batch, 0, settings);
        if (result.finding.kind != NO_FINDING) {
            const Recheck *recheck = probe->supervised;
            /* The counting build has no sanitizers, so it may fail in another way. */
            if (probe->runner != recheck->runner && result.finding.kind != HANG) {
                BatchResult own = runner_run(recheck->runner, recheck->setup, &batch, 0,
                                             (BatchSettings){settings.seconds, .describe = true});
                result = is_fault(own.finding.kind) ? own : result;
            }
            growth->finding = reduce_finding(recheck, &batch, &result);
            growth->measured = false;
            probe->lacks_memory = growth->finding.kind == TOO_BIG;
            break;
        }
        total += read_cost(probe, &result);
    }
    batch_free(&batch);
    return growth->measured ? total / (double)calls : 0;
}

static bool is_heavy(const Probe *probe, double cost, size_t size)
{
    return cost > probe->method->heavy_byte * (double)(TEXT_FACTOR * size);
}

/* Returns the size at which to judge this family, with its cost. */
static size_t climb(Probe *probe, double *cost)
{
    const Method *method = probe->method;
    size_t longest = claimed_size(&probe->setup->claims, method->longest);
    double least = 0;
    size_t reached = 0;
    for (size_t size = FIRST_SIZE;;) {
        double cost_reached = *cost;
        *cost = cost_at(probe, size, 1);
        /* A large table for the pattern is no reason not to judge it by the size before. */
        if (probe->lacks_memory && reached >= PAST_THRESHOLDS) {
            probe->lacks_memory = false;
            probe->growth->measured = true;
            *cost = cost_reached;
            return reached;
        }
        reached = size;
        /* One stall of a busy machine must not pass for work out of sight. */
        if (method == &piping && probe->unseen > timing.enough)
            *cost = cost_at(probe, size, 1);
        /* What every call costs, such as starting threads, must not drown what grows. */
        least = least > 0 ? least : *cost;
        bool enough = *cost > (size >= PAST_THRESHOLDS ? 1 : 10) * method->enough &&
                      *cost > ABOVE_FIXED_COST * least;
        if (size >= longest || probe->unseen > timing.enough || enough || !probe->growth->measured)
            return size;
        /* A long stride while the cost is so low that even a quadratic one stays affordable. */
        size = smaller(size * (*cost * 16 < method->enough ? 4 : 2), longest);
    }
}

/* Whether the method missed much of the work of the last call. */
static bool work_is_hidden(const Probe *probe, double cost, size_t size)
{
    double n = (double)(TEXT_FACTOR * size);
    if (probe->method != &counting)
        return probe->unseen > probe->method->heavy_byte * n;
    /* With next to no steps counted, all of the work is somewhere else, however little it is. */
    return probe->unseen > (cost < n / 128 ? 0 : timing.heavy_byte * n);
}

/* A short call may slip in between other processes where a long one cannot. So half the size gets twice
 * the calls, and a linear search takes as long at each. The order turns, so that a load which is rising
 * or falling favours no size. */
static void time_round(Probe *probe, size_t size, Steepness *steepness)
{
    double costs[SIZES_COMPARED];
    for (size_t turn = 0; turn < SIZES_COMPARED; turn++) {
        size_t halvings = steepness->rounds % 2 ? turn : SIZES_COMPARED - 1 - turn;
        costs[SIZES_COMPARED - 1 - halvings] =
            cost_at(probe, size >> halvings, (size_t)1 << halvings);
    }
    steepness_add_round(steepness, costs);
}

static void note_quadratic(Probe *probe, size_t size, double factor)
{
    Case c = input_of_size(probe, size);
    calls_add(&probe->growth->witness, &c);
    keep_calls(&probe->growth->witness);
    probe->growth->quadratic = true;
    probe->growth->factor = factor;
}

/* These two are given the cost at `size`. */
static void judge_by_steps(Probe *probe, size_t size, double whole)
{
    double quarter = cost_at(probe, size / 4, 1);
    double half = cost_at(probe, size / 2, 1);
    if (is_steep(quarter, half) && is_steep(half, whole))
        note_quadratic(probe, size, whole / half);
}

static void judge_by_time(Probe *probe, size_t size, double whole)
{
    /* Most families are plainly linear, and need no rounds. One slow call must not make it seem so. */
    bool suspect = false;
    for (int look = 0; look < 2 && !suspect; look++)
        suspect = is_steep(2 * cost_at(probe, size / 4, 1), whole);
    if (!suspect)
        return;
    Steepness steepness = {0};
    while (steepness_verdict(&steepness) == UNDECIDED)
        time_round(probe, size, &steepness);
    if (probe->growth->measured && steepness_verdict(&steepness) == CONFIRMED)
        note_quadratic(probe, size, steepness.factor);
}

/* Returns whether the method missed much of the work. */
static bool measure_family(Probe *probe)
{
    double cost = 0;
    size_t size = climb(probe, &cost);
    bool hidden = work_is_hidden(probe, cost, size);
    if (!is_heavy(probe, cost, size))
        return hidden;
    /* Where work is hidden from a clock, load may have ended the climb at a size that says nothing yet. */
    if (probe->method == &counting)
        judge_by_steps(probe, size, cost);
    else if (!hidden)
        judge_by_time(probe, size, cost);
    return hidden;
}

/* Measures the next family. A probe is used only for what the one before it cannot see. */
static void measure(Probe *probe, const Probe *end, GrowthResult *growth)
{
    for (bool hidden = true; probe < end && hidden && growth->measured && !growth->quadratic;
         probe++) {
        hidden = measure_family(probe);
        if (probe->method == &waiting)
            growth->method = "CPU time and time to answer";
        if (growth->quadratic)
            growth->method = probe->method->name;
    }
    growth->families++;
}

static const char *obstacle_of(Kind kind)
{
    if (kind == NO_CODE)
        return "a call needed code that it was not given";
    return kind == TOO_BIG ? "a call needed too much memory" : "a call took too long";
}

GrowthResult measure_growth(Runner *runner, const Setup *setup)
{
    if (claimed_size(&setup->claims, FIRST_SIZE) < FIRST_SIZE)
        return (GrowthResult){.obstacle = "it takes only short texts"};
    GrowthResult growth = {.measured = true};
    Recheck supervised = {runner, setup, .patience = LONGEST_CALL};
    Program program;
    Setup counted = {&program, setup->claims, setup->aside,
                     .survives_missing_code = setup->survives_missing_code};
    bool counts = build_other(setup->program, COUNTING, &setup->claims, &program);
    bool is_direct = offers(setup->program, DIRECT_CALLS);
    Probe probes[3];
    size_t count = 0;
    if (counts)
        probes[count++] =
            (Probe){runner_open(&program), &counted, &supervised, &counting, .growth = &growth};
    const Method *clock = setup->program->cpu.is_emulated ? &emulating : &timing;
    probes[count++] =
        (Probe){runner, setup, &supervised, is_direct ? clock : &piping, .growth = &growth};
    if (!is_direct)
        probes[count++] = (Probe){runner, setup, &supervised, &waiting, .growth = &growth};
    growth.method = counts ? "counted steps and CPU time" : probes[0].method->name;
    while (growth.families < hostile_family_count() && growth.measured && !growth.quadratic) {
        progress("growth: family %zu of %zu", growth.families + 1, hostile_family_count());
        measure(probes, probes + count, &growth);
    }
    if (!growth.measured && !refusal())
        growth.obstacle = obstacle_of(growth.finding.kind);
    if (counts)
        probes[0].runner->close(probes[0].runner);
    for (size_t i = 0; i < count; i++)
        builder_free(&probes[i].builder);
    return growth;
}
