/* Whether a search's work grows with n + m, or with n times m. */
#include "check/verify/verify.h"

#include "base/system/terminal.h"
#include "check/subject/sources.h"
#include "fuzz/hostile.h"
#include "oracle/answer.h"

#include <stdlib.h>
#include <string.h>

/* Doubling m and n doubles linear work and quadruples quadratic work. A change of strategy can give
 * one steep step, so it takes two in a row, at the largest sizes, with much work for each byte. */
#define STEEP 2.9
#define ABOVE_FIXED_COST 64.0

/* A counted step takes less than this. Time beyond that is work out of sight: in another library, or
 * in assembly. */
#define SLOWEST_STEP 5e-9

enum { FIRST_SIZE = 256, PAST_THRESHOLDS = 4096, TEXT_FACTOR = 4, REPEATS = 5 };

typedef struct {
    Meter meter;
    const char *name;
    double enough;     /* once a call costs this much, larger inputs add nothing */
    double heavy_byte; /* linear searches mostly stay below this cost for a byte of text */
    size_t longest;
} Method;

static const Method counting = {METER_WORK, "counted steps", 3e7, 16, 32 * KIB};
static const Method timing = {METER_TIME, "CPU time", 0.03, 20e-9, 128 * KIB};
static const Method waiting = {METER_TIME, "time to answer", 0.08, 100e-9, 64 * KIB};

typedef struct {
    Runner *runner;
    Runner *supervised; /* the same subject under the sanitizers, if `runner` counts steps */
    const Method *method;
    GrowthResult *growth;
    CaseBuilder builder;
    size_t family;
    double unseen; /* the seconds of the last call that its steps do not explain */
} Probe;

/* A match lies at the far end of the text, seen from where the search starts. A built-in starts from
 * both ends, so its match lies in the middle. */
static Case input_of_size(Probe *probe, size_t size)
{
    const Claims *claims = &probe->runner->subject->claims;
    size_t m = larger(smaller(size, claims->max_pattern), larger(claims->min_pattern, 1));
    size_t rest = TEXT_FACTOR * size - smaller(m, size);
    size_t after = claims->shape == SHAPE_BUILT_IN ? rest / 2 : 0;
    hostile_case(&probe->builder, probe->family, m, rest - after);
    add_slice(&probe->builder, 0, m);
    if (after) {
        uint8_t *copy = buffer_extend(&probe->builder.text, after);
        memcpy(copy, probe->builder.text.data, after);
    }
    Case c = builder_case(&probe->builder);
    if (shape_question(claims->shape) == LAST)
        case_mirror(&c);
    claims_adopt(claims, &c);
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
    if (!prepare(&prepared, &proved, c->pattern))
        die("out of memory");
    Tally tally = tally_begin(c, EVERY_QUESTION, &batch->scratch);
    ask_all(&prepared, c->text, add_match, &tally);
    kmpcheck_free(prepared.tables);
    batch_add(batch, c, &tally.truth);
}

/* Negative if the call did not end well. */
static double cost_at(Probe *probe, size_t size, int repeats)
{
    Case c = input_of_size(probe, size);
    Batch batch = {0};
    add_case(&batch, &c);
    double least = -1;
    for (int i = 0; i < repeats; i++) {
        BatchSettings settings = {
            .seconds = 20 * CASE_SECONDS, .describe = true, .meter = probe->method->meter};
        BatchResult result = runner_run(probe->runner, &batch, 0, settings);
        if (result.finding.kind != NO_FINDING) {
            Recheck recheck = {probe->supervised, .patience = settings.seconds};
            /* The counting build has no sanitizers, so it may fail in another way. */
            if (probe->runner != probe->supervised && result.finding.kind != HANG) {
                BatchResult own = runner_run(probe->supervised, &batch, 0,
                                             (BatchSettings){settings.seconds, .describe = true});
                result = is_fault(own.finding.kind) ? own : result;
            }
            probe->growth->finding = reduce_finding(&recheck, &batch, &result);
            break;
        }
        probe->unseen = settings.meter == METER_WORK ? result.busy - SLOWEST_STEP * result.cost : 0;
        least = least < 0 || result.cost < least ? result.cost : least;
    }
    batch_free(&batch);
    return probe->growth->finding.calls.count ? -1 : least;
}

static bool is_heavy(const Probe *probe, double cost, size_t size)
{
    return cost > probe->method->heavy_byte * (double)(TEXT_FACTOR * size);
}

/* Returns the size at which to judge this family, with its cost; 0 if a call did not end. */
static size_t climb(Probe *probe, double *cost)
{
    const Method *method = probe->method;
    size_t longest = claimed_size(&probe->runner->subject->claims, method->longest);
    double least = 0;
    for (size_t size = FIRST_SIZE;;) {
        if ((*cost = cost_at(probe, size, 1)) < 0)
            return 0;
        /* What every call costs, such as starting threads, must not drown what grows. */
        least = least > 0 ? least : *cost;
        bool enough = *cost > (size >= PAST_THRESHOLDS ? 1 : 10) * method->enough &&
                      *cost > ABOVE_FIXED_COST * least;
        if (size >= longest || probe->unseen > timing.enough || enough)
            return size;
        /* A long stride while the cost is so low that even a quadratic one stays affordable. */
        size = smaller(size * (*cost * 16 < method->enough ? 4 : 2), longest);
    }
}

/* False if a call did not end. Sets `hidden` if counting missed much of the work. */
static bool measure_family(Probe *probe, bool *hidden)
{
    GrowthResult *growth = probe->growth;
    double costs[3];
    size_t size = climb(probe, &costs[2]);
    if (size == 0)
        return false;
    /* With next to no steps counted, all of the work is somewhere else, however little it is. */
    double n = (double)(TEXT_FACTOR * size);
    *hidden = probe->unseen > (costs[2] < n / 128 ? 0 : timing.heavy_byte * n);
    if (!is_heavy(probe, costs[2], size))
        return true;
    /* Noise only ever adds time, so what looks steep is measured again, and the least is kept. */
    bool timed = probe->method->meter == METER_TIME;
    for (int repeats = 1; repeats <= (timed ? REPEATS : 1); repeats += REPEATS - 1) {
        for (size_t i = 0; i < (repeats > 1 ? 3U : 2U); i++)
            if ((costs[i] = cost_at(probe, size >> (2 - i), repeats)) < 0)
                return false;
        if (costs[2] < 2 * STEEP * costs[0])
            return true;
    }
    if (costs[1] > STEEP * costs[0] && costs[2] > STEEP * costs[1]) {
        Case c = input_of_size(probe, size);
        calls_add(&growth->witness, &c);
        growth->quadratic = true;
        growth->factor = costs[2] / costs[1];
    }
    return true;
}

/* Measures the next family. A probe is used only for what the one before it cannot see. */
static void measure(Probe *probe, const Probe *end, GrowthResult *growth)
{
    for (bool hidden = true; probe < end && hidden && growth->measured && !growth->quadratic;
         probe++) {
        probe->family = growth->families;
        growth->measured = measure_family(probe, &hidden);
        if (growth->quadratic)
            growth->method = probe->method->name;
    }
    growth->families++;
}

GrowthResult measure_growth(Runner *runner)
{
    if (claimed_size(&runner->subject->claims, FIRST_SIZE) < FIRST_SIZE)
        return (GrowthResult){.obstacle = "it takes only short texts"};
    GrowthResult growth = {.measured = true};
    Subject counted = *runner->subject;
    counted.preload = NULL;
    counted.library = counted.kind == SOURCE ? build_counting(&counted) : NULL;
    Probe probes[] = {
        {counted.library ? runner_open(&counted) : NULL, runner, &counting, &growth, .family = 0},
        {runner, runner, subject_is_piped(&counted) ? &waiting : &timing, &growth, .family = 0}};
    growth.method = counted.library ? "counted steps and CPU time" : probes[1].method->name;
    while (growth.families < hostile_family_count() && growth.measured && !growth.quadratic) {
        progress("growth: family %zu of %zu", growth.families + 1, hostile_family_count());
        measure(probes + !counted.library, probes + COUNT_OF(probes), &growth);
    }
    if (!growth.measured)
        growth.obstacle = "a call took too long";
    if (counted.library)
        probes[0].runner->close(probes[0].runner);
    builder_free(&probes[0].builder);
    builder_free(&probes[1].builder);
    free(counted.library);
    return growth;
}
