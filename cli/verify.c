/* kmpcheck verify: runs the stages, measures growth, and reports. */
#include "base/system/process.h"
#include "base/system/terminal.h"
#include "check/report/junit.h"
#include "check/subject/sources.h"
#include "cli/commands.h"
#include "oracle/vectors/vectors.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Options *options;
    Subject subject;
    VerifyResult result;
    Buffer growth_text;
    Report report; /* if there is a finding */
    double seconds;
} Run;

static const char *const skip_keys[SKIP_REASONS] = {"unclaimed", "gigabytes", "slow"};

static bool has_finding(const Run *r)
{
    return r->result.finding.calls.count;
}

static bool fails_as_quadratic(const Run *r)
{
    return r->options->verify.linear && r->result.growth.quadratic;
}

static bool passed(const Run *r)
{
    return !has_finding(r) && !fails_as_quadratic(r);
}

static const char *growth_word(const GrowthResult *growth)
{
    return growth->quadratic ? "quadratic" : growth->measured ? "linear" : "not measured";
}

static void describe_growth(Run *r)
{
    const GrowthResult *growth = &r->result.growth;
    Buffer *out = &r->growth_text;
    buffer_print(out, "%s", growth_word(growth));
    if (growth->quadratic) {
        buffer_print(out, ", on this input: pattern ");
        buffer_print_bytes(out, &calls_last(&growth->witness)->pattern);
        buffer_print(out, " in text ");
        buffer_print_bytes(out, &calls_last(&growth->witness)->text);
        buffer_print(out, ". By %s, that is %.1f times the work of half its size.", growth->method,
                     growth->factor);
    } else if (growth->measured) {
        buffer_print(out, ", by %s on %zu hostile families", growth->method, growth->families);
    } else if (!has_finding(r)) {
        buffer_print(out, ": %s", growth->obstacle ? growth->obstacle : "shard 1 does that");
    }
}

static void describe_skips(Buffer *out, const Run *r, const size_t skipped[SKIP_REASONS])
{
    const Claims *claims = &r->subject.claims;
    const Claims *given = &r->options->subject.claims;
    bool typed = r->subject.kind != BUILT_IN &&
                 (claims->max_pattern < given->max_pattern || claims->max_text < given->max_text);
    char unclaimed[100];
    DESCRIBE(unclaimed, "%soutside the %slengths claimed%s",
             claims->text_terminated || claims->pattern_terminated ? "with a NUL, or " : "",
             claims->max_text == SIZE_MAX ? "pattern " : "",
             typed ? " or allowed by its types" : "");
    const char *reasons[SKIP_REASONS] = {
        unclaimed, "for which it needs much memory, or reads gigabytes",
        r->options->verify.deep ? "that it is too slow for"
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

static void print_stages(const Run *r)
{
    size_t skipped[SKIP_REASONS] = {0};
    printf("  %-11s %9s %8s  %s\n", "stage", "cases", "skipped", "covers");
    for (size_t i = 0; i < r->result.stage_count; i++) {
        const StageResult *stage = &r->result.stages[i];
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

static void print_text(Run *r)
{
    if (has_finding(r)) {
        print_report(&r->result.finding, &r->report);
        return;
    }
    print_headline(passed(r), passed(r) ? "" : "quadratic time", &r->subject);
    print_binding(&r->subject);
    print_stages(r);
    print_field("growth", buffer_text(&r->growth_text));
    Buffer total = {0};
    buffer_print(&total, "%zu cases in %.1f s, seed %" PRIu64, r->result.cases, r->seconds,
                 r->options->verify.seed);
    if (r->options->verify.shards > 1)
        buffer_print(&total, ", shard %zu of %zu", r->options->verify.shard + 1,
                     r->options->verify.shards);
    if (r->subject.kind == SOURCE)
        buffer_print(&total, ", under ASan and UBSan by %s", r->subject.sources->compiler.name);
    else if (r->subject.kind == LIBRARY)
        buffer_print(&total,
                     r->subject.preload ? ", under its own sanitizers" : ", without sanitizers");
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

static cJSON *result_json(Run *r)
{
    char seed[24];
    DESCRIBE(seed, "%" PRIu64, r->options->verify.seed);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", passed(r) ? "pass" : "fail");
    json_add_text(json, "subject", r->subject.name);
    cJSON_AddStringToObject(json, "shape", shape_names[r->subject.claims.shape]);
    json_add_binding(json, &r->subject);
    cJSON_AddRawToObject(json, "seed", seed);
    cJSON_AddNumberToObject(json, "cases", (double)r->result.cases);
    cJSON_AddNumberToObject(json, "seconds", (double)(int64_t)(r->seconds * 1000) / 1000);
    if (has_finding(r))
        cJSON_AddItemToObject(json, "finding", cJSON_Duplicate(r->report.json, true));
    cJSON *growth = cJSON_AddObjectToObject(json, "growth");
    cJSON_AddStringToObject(growth, "result", growth_word(&r->result.growth));
    cJSON_AddStringToObject(growth, "summary", buffer_text(&r->growth_text));
    if (r->result.growth.quadratic)
        calls_add_to_json(growth, &r->result.growth.witness);
    cJSON *stages = cJSON_AddArrayToObject(json, "stages");
    for (size_t i = 0; i < r->result.stage_count; i++)
        cJSON_AddItemToArray(stages, stage_json(&r->result.stages[i]));
    return json;
}

static void write_junit(Run *r, JUnit *junit)
{
    const char *group = r->subject.name;
    junit_describe(junit, &r->subject);
    for (size_t i = 0; i < r->result.stage_count; i++) {
        const StageResult *stage = &r->result.stages[i];
        Buffer skips = {0};
        describe_skips(&skips, r, stage->skipped);
        char *body = format("%zu cases: %s%s%s", stage->cases, stage->covers,
                            skips.size ? "; skipped " : "", buffer_text(&skips));
        if (stage->failed)
            junit_add(junit, group, stage->name, stage->seconds, FAILED,
                      kind_name(r->result.finding.kind), buffer_text(&r->report.text));
        else
            junit_add(junit, group, stage->name, stage->seconds, stage->cases ? PASSED : SKIPPED,
                      stage->not_run ? stage->not_run : "no case was run", body);
        free(body);
        buffer_free(&skips);
    }
    Status status = r->result.growth.measured ? PASSED : SKIPPED;
    junit_add(junit, group, "growth", 0, fails_as_quadratic(r) ? FAILED : status,
              growth_word(&r->result.growth), buffer_text(&r->growth_text));
    junit_write(junit);
}

int command_verify(Options *options)
{
    double began = seconds_now();
    check_outputs(options);
    take_subject_operand(options, "verify");
    JUnit junit = junit_begin(options->junit, options->verify.shard, options->verify.shards);
    Run r = {options, .subject = subject_open(&options->subject)};
    verify_subject(&r.subject, &options->verify, &r.result);
    describe_growth(&r);
    r.seconds = seconds_now() - began;
    for (size_t i = 0; i < r.result.stage_count; i++)
        if (r.result.stages[i].failed) {
            char *origin = format("stage %s", r.result.stages[i].name);
            r.report =
                report_finding(&options->report, &options->subject, &r.result.finding, origin);
            free(origin);
        }
    if (options->json)
        print_json(result_json(&r));
    else
        print_text(&r);
    if (options->report.save && fails_as_quadratic(&r))
        fputs("kmpcheck: nothing was saved, since a vector records answers and not time\n", stderr);
    write_junit(&r, &junit);

    int status = r.report.unsaved ? EXIT_CANNOT_CHECK : passed(&r) ? 0 : EXIT_FAULT;
    report_free(&r.report);
    buffer_free(&r.growth_text);
    calls_free(&r.result.growth.witness);
    calls_free(&r.result.finding.calls);
    subject_free(&r.subject);
    return status;
}
