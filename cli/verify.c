/* kmpcheck verify: runs the stages, measures growth, and reports. */
#include "commands.h"
#include "growth.h"
#include "junit.h"
#include "outputs.h"
#include "process.h"
#include "report.h"
#include "stages.h"
#include "terminal.h"
#include "vectors.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Options *options;
    Target target;
    Verdict verdict;
    Growth growth;
    Buffer growth_text;
    Report report; /* if there is a fault */
    size_t cases;
    double seconds;
} Result;

static const char *const skip_keys[SKIP_REASONS] = {"unclaimed", "gigabytes", "slow"};

static bool has_fault(const Result *r)
{
    return r->verdict.fault.story.count;
}

static bool fails_as_quadratic(const Result *r)
{
    return r->options->linear && r->growth.quadratic;
}

static bool passed(const Result *r)
{
    return !has_fault(r) && !fails_as_quadratic(r);
}

static const char *growth_word(const Growth *growth)
{
    return growth->quadratic ? "quadratic" : growth->measured ? "linear" : "not measured";
}

static void describe_growth(Result *r)
{
    const Growth *growth = &r->growth;
    Buffer *out = &r->growth_text;
    buffer_print(out, "%s", growth_word(growth));
    if (growth->quadratic) {
        buffer_print(out, ", on this input: pattern ");
        buffer_print_bytes(out, &story_last(&growth->witness)->pattern);
        buffer_print(out, " in text ");
        buffer_print_bytes(out, &story_last(&growth->witness)->text);
        buffer_print(out, ". By %s, that is %.1f times the work of half its size.", growth->method,
                     growth->factor);
    } else if (growth->measured) {
        buffer_print(out, ", by %s on %zu hostile families", growth->method, growth->families);
    } else if (!has_fault(r)) {
        buffer_print(out, growth->method ? ": a call took too long" : ": shard 1 does that");
    }
}

static void describe_skips(Buffer *out, const Result *r, const size_t skipped[SKIP_REASONS])
{
    const char *reasons[SKIP_REASONS] = {r->target.claims.shape == SHAPE_STRSTR
                                             ? "with a NUL, or outside the pattern lengths claimed"
                                             : "outside the pattern lengths claimed",
                                         "for which it needs much memory, or reads gigabytes",
                                         r->options->deep ? "that it is too slow for"
                                                          : "that it is too slow for (see --deep)"};
    for (size_t reason = 0; reason < SKIP_REASONS; reason++)
        if (skipped[reason])
            buffer_print(out, "%s%zu cases %s", out->size ? "; " : "", skipped[reason],
                         reasons[reason]);
}

static size_t total_skipped(const StageResult *stage)
{
    return stage->skipped[UNCLAIMED] + stage->skipped[GIGABYTES] + stage->skipped[SLOW];
}

static void print_stages(const Result *r)
{
    size_t skipped[SKIP_REASONS] = {0};
    printf("  %-11s %9s %8s  %s\n", "stage", "cases", "skipped", "covers");
    for (size_t i = 0; i < r->verdict.stage_count; i++) {
        const StageResult *stage = &r->verdict.stages[i];
        if (stage->not_run)
            printf("  %-11s %9s %8s  %s\n", stage->name, "-", "all", stage->not_run);
        else
            printf("  %-11s %9zu %8zu  %s\n", stage->name, stage->cases, total_skipped(stage),
                   stage->covers);
        for (size_t reason = 0; reason < SKIP_REASONS; reason++)
            skipped[reason] += stage->skipped[reason];
    }
    Buffer skips = {0};
    describe_skips(&skips, r, skipped);
    if (skips.size)
        print_field("skipped", buffer_text(&skips));
    buffer_free(&skips);
}

static void print_text(Result *r)
{
    if (has_fault(r)) {
        print_report(&r->target, &r->verdict.fault, &r->report);
        return;
    }
    print_verdict(passed(r));
    print_line(" %s%s", passed(r) ? "" : "quadratic time in ", r->target.title);
    print_stages(r);
    print_field("growth", buffer_text(&r->growth_text));
    Buffer total = {0};
    buffer_print(&total, "%zu cases in %.1f s, seed %" PRIu64, r->cases, r->seconds,
                 r->options->seed);
    if (r->options->shards > 1)
        buffer_print(&total, ", shard %zu of %zu", r->options->shard + 1, r->options->shards);
    if (r->target.kind == SOURCE)
        buffer_print(&total, ", under ASan and UBSan by %s", r->target.compiler.name);
    else if (r->target.kind == LIBRARY)
        buffer_print(&total,
                     r->target.preload ? ", under its own sanitizers" : ", without sanitizers");
    print_field("total", buffer_text(&total));
    buffer_free(&total);
}

static cJSON *stage_json(const StageResult *stage)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", stage->name);
    cJSON_AddStringToObject(json, "covers", stage->covers);
    cJSON_AddStringToObject(json, "result",
                            stage->failed  ? "fail"
                            : stage->cases ? "pass"
                                           : "skipped");
    if (stage->not_run)
        cJSON_AddStringToObject(json, "reason", stage->not_run);
    cJSON_AddNumberToObject(json, "cases", (double)stage->cases);
    cJSON *skipped = cJSON_AddObjectToObject(json, "skipped");
    for (size_t reason = 0; reason < SKIP_REASONS; reason++)
        cJSON_AddNumberToObject(skipped, skip_keys[reason], (double)stage->skipped[reason]);
    cJSON_AddNumberToObject(json, "longest_pattern", (double)stage->longest_pattern);
    cJSON_AddNumberToObject(json, "longest_text", (double)stage->longest_text);
    cJSON_AddNumberToObject(json, "seconds", (double)(int64_t)(stage->seconds * 1000) / 1000);
    return json;
}

static cJSON *result_json(Result *r)
{
    char seed[24];
    DESCRIBE(seed, "%" PRIu64, r->options->seed);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", passed(r) ? "pass" : "fail");
    json_add_text(json, "subject", r->target.name);
    cJSON_AddStringToObject(json, "shape", shape_names[r->target.claims.shape]);
    cJSON_AddRawToObject(json, "seed", seed);
    cJSON_AddNumberToObject(json, "cases", (double)r->cases);
    cJSON_AddNumberToObject(json, "seconds", (double)(int64_t)(r->seconds * 1000) / 1000);
    if (has_fault(r))
        cJSON_AddItemToObject(json, "finding", cJSON_Duplicate(r->report.json, true));
    cJSON *growth = cJSON_AddObjectToObject(json, "growth");
    cJSON_AddStringToObject(growth, "result", growth_word(&r->growth));
    cJSON_AddStringToObject(growth, "summary", buffer_text(&r->growth_text));
    if (r->growth.quadratic)
        story_add_to_json(growth, &r->growth.witness);
    cJSON *stages = cJSON_AddArrayToObject(json, "stages");
    for (size_t i = 0; i < r->verdict.stage_count; i++)
        cJSON_AddItemToArray(stages, stage_json(&r->verdict.stages[i]));
    return json;
}

static void write_junit(Result *r, JUnit *junit)
{
    const char *group = r->target.name;
    for (size_t i = 0; i < r->verdict.stage_count; i++) {
        const StageResult *stage = &r->verdict.stages[i];
        Buffer skips = {0};
        describe_skips(&skips, r, stage->skipped);
        char *body = format("%zu cases: %s%s%s", stage->cases, stage->covers,
                            skips.size ? "; skipped " : "", buffer_text(&skips));
        if (stage->failed)
            junit_add(junit, group, stage->name, stage->seconds, TEST_FAILED,
                      kind_name(r->verdict.fault.finding.kind), buffer_text(&r->report.text));
        else
            junit_add(junit, group, stage->name, stage->seconds,
                      stage->cases ? TEST_PASSED : TEST_SKIPPED,
                      stage->not_run ? stage->not_run : "no case was run", body);
        free(body);
        buffer_free(&skips);
    }
    TestStatus status = r->growth.measured ? TEST_PASSED : TEST_SKIPPED;
    junit_add(junit, group, "growth", 0, fails_as_quadratic(r) ? TEST_FAILED : status,
              growth_word(&r->growth), buffer_text(&r->growth_text));
    junit_write(junit);
}

static void check(Result *r)
{
    Verdict *verdict = &r->verdict;
    Runner *runner = runner_open(&r->target);
    run_stages(r->options, runner, verdict);
    for (size_t i = 0; i < verdict->stage_count; i++)
        r->cases += verdict->stages[i].cases;
    if (r->cases == 0)
        die("no case was checked: none lies in this shard and within the pattern lengths claimed");
    if (!has_fault(r) && r->options->shard == 0)
        r->growth = measure_growth(runner);
    runner->close(runner);
    if (r->growth.fault.story.count) {
        verdict->fault = r->growth.fault;
        verdict->stages[verdict->stage_count++] =
            (StageResult){"hostile", "the inputs that measure growth", .cases = 1, .failed = true};
    }
    if (r->options->linear && r->growth.method && !r->growth.measured && !has_fault(r))
        die("cannot tell whether %s is linear: a call took too long", r->target.name);
}

int command_verify(const Options *options)
{
    double began = seconds_now();
    check_outputs(options);
    const char *name = subject_operand(options, "verify");
    JUnit junit = junit_begin(options->junit, options->shard, options->shards);
    Result r = {options, .target = target_open(options, name)};
    check(&r);
    describe_growth(&r);
    r.seconds = seconds_now() - began;
    for (size_t i = 0; i < r.verdict.stage_count; i++)
        if (r.verdict.stages[i].failed) {
            char *origin = format("stage %s", r.verdict.stages[i].name);
            r.report = report_fault(options, &r.target, &r.verdict.fault, origin);
            free(origin);
        }
    if (options->json)
        print_json(result_json(&r));
    else
        print_text(&r);
    if (options->save && fails_as_quadratic(&r))
        fputs("kmpcheck: nothing was saved, since a vector records answers and not time\n", stderr);
    write_junit(&r, &junit);

    int status = r.report.unsaved ? EXIT_CANNOT_CHECK : passed(&r) ? 0 : EXIT_FAULT;
    report_free(&r.report);
    buffer_free(&r.growth_text);
    story_free(&r.growth.witness);
    story_free(&r.verdict.fault.story);
    target_free(&r.target);
    return status;
}
