#include "check/report/verdict.h"

#include "base/system/terminal.h"
#include "check/spec/allowed.h"
#include "oracle/vectors/vectors.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MOST_PLACES_SHOWN = 24, PLACES_TO_AN_OMISSION = 3 };

#define TRUSTED_HASH                                                                               \
    "it seems to take equal hashes for a match without comparing all the bytes. No collision "     \
    "was found, as none would be for a hash of more than about 40 bits, but one must exist."

static const char *const skip_keys[SKIP_REASONS] = {"unclaimed", "gigabytes", "slow", "set_aside",
                                                    "missing_code"};

bool verdict_fails_as_quadratic(const Verdict *v)
{
    return v->settings->linear && v->result.growth.quadratic;
}

bool verdict_passes(const Verdict *v)
{
    return !v->result.finding_count && !verdict_fails_as_quadratic(v);
}

static const char *growth_word(const GrowthResult *growth)
{
    if (growth->quadratic)
        return "quadratic";
    return growth->measured ? "linear" : "not measured";
}

const char *growth_in_words(const GrowthResult *growth)
{
    if (growth->quadratic) {
        const Case *c = calls_last(&growth->witness);
        return kept(
            "quadratic%s, on this input: pattern %s in text %s. By %s, that is %.1f times the "
            "work of half its size.",
            growth->cpu ? kept(" with --cpu %s", growth->cpu) : "",
            bytes_in_words(&c->pattern, c->terms), bytes_in_words(&c->text, c->terms),
            growth->method, growth->factor);
    }
    if (growth->measured)
        return kept("linear, by %s on %zu hostile families", growth->method, growth->families);
    return growth->obstacle ? kept("not measured: %s", growth->obstacle) : "not measured";
}

static const char *skips_text(const Verdict *v, const size_t skipped[SKIP_REASONS])
{
    const Claims *claims = &v->search.spec.claims;
    const Claims *given = &v->search.told->claims;
    bool typed = claims->shape != SHAPE_BUILT_IN &&
                 (claims->max_pattern < given->max_pattern || claims->max_text < given->max_text);
    bool lacks_nul =
        claims->text_terminated || claims->pattern_terminated || (claims->contract & BOUNDED);
    const char *handlers = v->search.program.missing_handlers;
    const char *reasons[SKIP_REASONS] = {
        kept("%s%s%soutside the %slengths claimed%s", lacks_nul ? "with a NUL, or " : "",
             claims->charset.is_given ? "outside its alphabet, or " : "",
             claims->labelled && claims->may_echo ? "with a word such as \"at\", or " : "",
             claims->max_text == SIZE_MAX ? "pattern " : "",
             typed ? " or allowed by its types" : ""),
        "for which it needs much memory, or reads gigabytes",
        v->settings->deep ? "that it is too slow for" : "that it is too slow for (see --deep)",
        "that a reported fault would stop",
        kept("on an error path with code that it was not given%s",
             handlers ? kept(" (%s)", handlers) : "")};
    Words parts = {0};
    for (size_t reason = 0; reason < SKIP_REASONS; reason++)
        if (skipped[reason])
            words_add(&parts, "%zu cases %s", skipped[reason], reasons[reason]);
    return words_joined(&parts, "; ");
}

static size_t skipped_in_all(const Verdict *v, SkipReason reason)
{
    size_t sum = 0;
    for (size_t i = 0; i < v->result.stage_count; i++)
        sum += v->result.stages[i].skipped[reason];
    return sum;
}

/* Those that it claims to handle. */
static size_t unchecked_cases(const Verdict *v)
{
    return skipped_in_all(v, GIGABYTES) + skipped_in_all(v, SLOW) + skipped_in_all(v, MISSING_CODE);
}

const char *verdict_caveat(const Verdict *v)
{
    size_t unchecked = unchecked_cases(v);
    return unchecked ? kept(", with %zu cases unchecked", unchecked) : "";
}

/* Stages that share a reason are named together. */
static const char *unchecked_text(const Verdict *v)
{
    size_t skipped[SKIP_REASONS];
    for (unsigned reason = 0; reason < SKIP_REASONS; reason++)
        skipped[reason] = skipped_in_all(v, (SkipReason)reason);
    Buffer out = {0};
    Words told = {0};
    buffer_print(&out, "%s", skips_text(v, skipped));
    const StageResult *end = v->result.stages + v->result.stage_count;
    for (const StageResult *stage = v->result.stages; stage < end; stage++) {
        if (!stage->not_run || stage->loses_nothing || !words_add_once(&told, stage->not_run))
            continue;
        buffer_print(&out, "%sstage %s", out.size ? "; " : "", stage->name);
        for (const StageResult *other = stage + 1; other < end; other++)
            if (other->not_run && !other->loses_nothing &&
                strcmp(other->not_run, stage->not_run) == 0)
                buffer_print(&out, ", %s", other->name);
        buffer_print(&out, " (%s)", stage->not_run);
    }
    Words cpus = cpus_not_run(&v->result);
    EACH_WORD (cpu, &cpus)
        buffer_print(&out, "%s%s", out.size ? "; " : "", cpu);
    return buffer_keep(&out);
}

static const char *coverage_text(const Coverage *coverage)
{
    if (coverage->obstacle)
        return kept("not measured: %s", coverage->obstacle);
    return kept("%zu of %zu branches%s", coverage->taken, coverage->branches,
                coverage->cut_short ? ", when measuring reached its limit" : "");
}

/* A file is named once for a row of its lines. */
static const char *places_text(const Words *places, size_t most)
{
    Buffer out = {0};
    size_t count = places->count;
    for (size_t i = 0; i < smaller(count, most); i++) {
        const char *place = places->list[i];
        size_t file = (size_t)(strrchr(place, ':') - place) + 1;
        bool same = i && strncmp(place, places->list[i - 1], file) == 0;
        if (same)
            buffer_print(&out, ", %s", place + file);
        else
            buffer_print(&out, "%s%s", i ? "; " : "", place);
    }
    if (count > most)
        buffer_print(&out, "; and %zu more (see --verbose)", count - most);
    return buffer_keep(&out);
}

/* How far a pass goes. */
static const char *limits_text(const Verdict *v, size_t most_places)
{
    const Coverage *coverage = &v->result.coverage;
    Buffer out = {0};
    add_field(&out, "cpus", cpus_text(v));
    add_field(&out, "coverage",
              v->search.spec.claims.shape == SHAPE_BUILT_IN ? "" : coverage_text(coverage));
    add_field(&out, "never ran", places_text(&coverage->never_ran, most_places));
    add_field(&out, "one way", places_text(&coverage->partly_ran, most_places));
    buffer_print(&out, "%s",
                 omissions_text(&v->result.omissions, most_places / PLACES_TO_AN_OMISSION));
    add_field(&out, "caution", v->result.trusts_hash ? TRUSTED_HASH : "");
    add_field(&out, "allowed", allowed_options(v->search.told->claims.allowed));
    add_field(&out, "unchecked", unchecked_text(v));
    return buffer_keep(&out);
}

static void print_stages(const Verdict *v)
{
    printf("  %-11s %9s %8s  %s\n", "stage", "cases", "skipped", "covers");
    for (size_t i = 0; i < v->result.stage_count; i++) {
        const StageResult *stage = &v->result.stages[i];
        size_t skipped = 0;
        for (size_t reason = 0; reason < SKIP_REASONS; reason++)
            skipped += stage->skipped[reason];
        if (stage->not_run)
            printf("  %-11s %9s %8s  %s\n", stage->name, "-", "all", stage->not_run);
        else
            printf("  %-11s %9zu %8zu  %s%s\n", stage->name, stage->cases, skipped, stage->covers,
                   stage->cut_short ? " (cut short)" : "");
    }
}

static void print_total(const Verdict *v)
{
    Buffer total = {0};
    buffer_print(&total, "%zu cases in %.1f s, seed %" PRIu64, v->result.cases, v->seconds,
                 v->settings->seed);
    if (v->settings->shards > 1)
        buffer_print(&total, ", shard %zu of %zu", v->settings->shard + 1, v->settings->shards);
    if (v->search.program.checks)
        buffer_print(&total, ", %s", v->search.program.checks);
    if (v->search.program.scratch)
        buffer_print(&total, ", confined");
    print_field("total", buffer_keep(&total));
}

static void add_places(cJSON *object, const char *key, const Words *places)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (size_t i = 0; i < places->count; i++)
        cJSON_AddItemToArray(list, json_text(places->list[i]));
}

const char *add_suspects(Report *report, const StageFinding *finding)
{
    if (finding->suspects.count)
        add_places(report->json, "look_at", &finding->suspects);
    return add_to_report(report, "look at", places_text(&finding->suspects, SIZE_MAX));
}

static const char *symptoms_text(const StageFinding *fault)
{
    Buffer out = {0};
    add_field(&out, "also at", words_joined(&fault->other_lines, "; "));
    EACH (const Finding, each, &fault->symptoms) {
        add_field(&out, "also", kind_name(each->kind));
        buffer_print_finding(&out, each);
    }
    return buffer_keep(&out);
}

void verdict_add_symptoms(Verdict *v)
{
    for (size_t i = 0; i < v->result.finding_count; i++) {
        const StageFinding *fault = &v->result.findings[i];
        Report *report = &v->reports[i];
        report->text = kept("%s%s%s", report->text, report->replay, symptoms_text(fault));
        if (fault->other_lines.count)
            add_places(report->json, "also_at", &fault->other_lines);
        cJSON *list =
            fault->symptoms.count ? cJSON_AddArrayToObject(report->json, "symptoms") : NULL;
        EACH (const Finding, each, &fault->symptoms)
            cJSON_AddItemToArray(list, finding_json(each));
    }
}

static void print_symptoms(const VerifyResult *result)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        const char *text = symptoms_text(&result->findings[i]);
        if (*text)
            printf("\nFault %zu (%s) shows in other ways too:\n%s", i + 1,
                   kind_name(result->findings[i].finding.kind), text);
    }
}

/* Why a run with faults may not have shown them all, or NULL. */
static const char *why_more(const VerifyResult *result)
{
    if (!result->finding_count)
        return NULL;
    if (result->ended_early)
        return result->ended_early;
    if (result->has_unreported)
        return "it has more faults that an option could allow than one run reports";
    if (result->hidden)
        return kept("%zu case%s put down to what is reported; run again after each fix",
                    result->hidden, result->hidden == 1 ? " was" : "s were");
    if (result->lets_through)
        return "after a leak, or a read outside or of unset memory, others like it were let "
               "through; "
               "run again after each fix";
    return NULL;
}

void verdict_print(const Verdict *v, bool verbose)
{
    const VerifyResult *result = &v->result;
    size_t findings = result->finding_count;
    bool quadratic = verdict_fails_as_quadratic(v);
    progress_clear();
    print_symptoms(result);
    if (!findings || quadratic) {
        fputs(findings ? "\n" : "", stdout);
        print_headline(!quadratic, quadratic ? "quadratic time" : "", &v->search,
                       verdict_caveat(v));
        fputs(describe_binding(&v->search, NULL), stdout);
        fputs(findings ? "" : limits_text(v, verbose ? SIZE_MAX : MOST_PLACES_SHOWN), stdout);
        print_field("growth", growth_in_words(&result->growth));
    }
    const char *more = v->settings->fail_fast ? NULL : why_more(result);
    if (findings > 1 || more)
        printf("\n%zu fault%s\n", findings, findings > 1 ? "s" : "");
    if (more)
        print_field(result->ended_early ? "cut short" : "note",
                    kept("there may be more: %s", more));
    if (verbose)
        print_stages(v);
    if (verbose || !findings)
        print_total(v);
}

static cJSON *stage_json(const StageResult *stage)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", stage->name);
    cJSON_AddStringToObject(json, "covers", stage->covers);
    const char *unless_failed = stage->cases ? "pass" : "skipped";
    cJSON_AddStringToObject(json, "result", stage->failed ? "fail" : unless_failed);
    if (stage->not_run)
        cJSON_AddStringToObject(json, "reason", stage->not_run);
    if (stage->cut_short)
        cJSON_AddTrueToObject(json, "cut_short");
    cJSON_AddNumberToObject(json, "cases", (double)stage->cases);
    cJSON *skipped = cJSON_AddObjectToObject(json, "skipped");
    for (size_t reason = 0; reason < SKIP_REASONS; reason++)
        cJSON_AddNumberToObject(skipped, skip_keys[reason], (double)stage->skipped[reason]);
    cJSON_AddNumberToObject(json, "longest_pattern", (double)stage->longest_pattern);
    cJSON_AddNumberToObject(json, "longest_text", (double)stage->longest_text);
    cJSON_AddNumberToObject(json, "seconds", (double)(int64_t)(stage->seconds * 1000) / 1000);
    return json;
}

static cJSON *coverage_json(const Coverage *coverage)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", coverage->obstacle ? "not measured" : "measured");
    cJSON_AddStringToObject(json, "summary", coverage_text(coverage));
    if (coverage->obstacle)
        return json;
    cJSON_AddNumberToObject(json, "branches", (double)coverage->branches);
    cJSON_AddNumberToObject(json, "taken", (double)coverage->taken);
    add_places(json, "never_ran", &coverage->never_ran);
    add_places(json, "one_way", &coverage->partly_ran);
    return json;
}

cJSON *verdict_json(const Verdict *v)
{
    const VerifyResult *result = &v->result;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", verdict_passes(v) ? "pass" : "fail");
    json_add_text(json, "subject", v->search.program.name);
    cJSON_AddStringToObject(json, "shape", shape_name(&v->search.spec.claims));
    describe_binding(&v->search, json);
    cJSON_AddRawToObject(json, "seed", kept("%" PRIu64, v->settings->seed));
    cJSON_AddNumberToObject(json, "cases", (double)result->cases);
    cJSON_AddNumberToObject(json, "unchecked", (double)unchecked_cases(v));
    cJSON_AddNumberToObject(json, "seconds", (double)(int64_t)(v->seconds * 1000) / 1000);
    cJSON_AddStringToObject(json, "allowed", allowed_options(v->search.told->claims.allowed));
    if (result->finding_count)
        cJSON_AddItemToObject(json, "finding", cJSON_Duplicate(v->reports[0].json, true));
    cJSON *findings = cJSON_AddArrayToObject(json, "findings");
    for (size_t i = 0; i < result->finding_count; i++)
        cJSON_AddItemToArray(findings, cJSON_Duplicate(v->reports[i].json, true));
    if (result->ended_early)
        json_add_text(json, "ended_early", result->ended_early);
    if (why_more(result))
        json_add_text(json, "may_be_more", why_more(result));
    if (result->trusts_hash && verdict_passes(v))
        json_add_text(json, "caution", TRUSTED_HASH);
    cJSON_AddItemToObject(json, "coverage", coverage_json(&result->coverage));
    add_cpus_to_json(json, result);
    cJSON *growth = cJSON_AddObjectToObject(json, "growth");
    cJSON_AddStringToObject(growth, "result", growth_word(&result->growth));
    cJSON_AddStringToObject(growth, "summary", growth_in_words(&result->growth));
    if (result->growth.quadratic)
        calls_add_to_json(growth, &result->growth.witness);
    cJSON *stages = cJSON_AddArrayToObject(json, "stages");
    for (size_t i = 0; i < result->stage_count; i++)
        cJSON_AddItemToArray(stages, stage_json(&result->stages[i]));
    return json;
}

/* A test case holds one failure, so a stage's further findings get cases of their own. */
static void add_stage(const Verdict *v, JUnit *junit, const StageResult *stage)
{
    const char *group = junit->group;
    Place search = {junit->file, junit->line};
    for (size_t i = 0, own = 0; i < v->result.finding_count; i++)
        if (v->result.findings[i].stage == stage) {
            own++;
            Place place = place_of_finding(&v->search, &v->result.findings[i].finding);
            junit->file = place.file;
            junit->line = place.line;
            junit_add(junit, group, own > 1 ? kept("%s %zu", stage->name, own) : stage->name,
                      own > 1 ? 0 : stage->seconds, FAILED,
                      kind_name(v->result.findings[i].finding.kind), v->reports[i].text);
        }
    junit->file = search.file;
    junit->line = search.line;
    const char *skips = skips_text(v, stage->skipped);
    if (!stage->failed)
        junit_add(junit, group, stage->name, stage->seconds, stage->cases ? PASSED : SKIPPED,
                  stage->not_run ? stage->not_run : "no case was run",
                  kept("%zu cases: %s%s%s", stage->cases, stage->covers, *skips ? "; skipped " : "",
                       skips));
}

void verdict_add_to_junit(const Verdict *v, JUnit *junit)
{
    const GrowthResult *growth = &v->result.growth;
    junit->binding = describe_binding(&v->search, NULL);
    for (size_t i = 0; i < v->result.stage_count; i++)
        add_stage(v, junit, &v->result.stages[i]);
    Status status = growth->measured ? PASSED : SKIPPED;
    if (verdict_fails_as_quadratic(v))
        status = FAILED;
    junit_add(junit, junit->group, "growth", 0, status, growth_word(growth),
              growth_in_words(growth));
    if (verdict_passes(v))
        junit->binding = kept("%s%s", junit->binding, limits_text(v, SIZE_MAX));
}
