#include "check/report/outcome.h"

#include "base/system/terminal.h"
#include "oracle/vectors/json_text.h"

#include <stdio.h>
#include <string.h>

static const char *text_of_json(cJSON *json)
{
    return keep(cJSON_PrintUnformatted(keep_json(json)));
}

/* What --symbol takes for it, if it has such a thing. */
static const char *symbol_of(const Lead *lead, const char *function)
{
    return lead->spec.symbol ? lead->spec.symbol : function;
}

static void add_place(cJSON *json, const char *file, const char *symbol, size_t line)
{
    json_add_text(json, "file", file);
    cJSON_AddItemToObject(json, "symbol", symbol ? json_text(symbol) : cJSON_CreateNull());
    if (line)
        cJSON_AddNumberToObject(json, "line", (double)line);
}

static const char *kinds_of_faults(const Verdict *v)
{
    Words kinds = {0};
    for (size_t i = 0; i < v->result.finding_count; i++)
        words_add_once(&kinds, kind_name(v->result.findings[i].finding.kind));
    if (verdict_fails_as_quadratic(v))
        ADD_WORDS(&kinds, "quadratic time");
    return words_joined(&kinds, ", ");
}

static JUnit begin_suite(const char *file, const char *symbol, size_t line,
                         const VerifySettings *settings)
{
    JUnit junit = junit_suite(settings->shard, settings->shards);
    junit.file = file;
    junit.line = line;
    junit.group = symbol ? kept("%s (%s)", file, symbol) : file;
    return junit;
}

Outcome outcome_of_verdict(const Lead *lead, const Verdict *v, cJSON *spec, bool is_one_of_several)
{
    const Search *search = &v->search;
    const char *file = search->program.name;
    const char *symbol = symbol_of(lead, search->spec.function);
    cJSON *json = verdict_json(v);
    cJSON_AddItemToObject(json, "spec", spec);
    add_place(json, file, symbol, search->spec.line);
    JUnit junit =
        begin_suite(file, is_one_of_several ? symbol : NULL, search->spec.line, v->settings);
    verdict_add_to_junit(v, &junit);
    bool passes = verdict_passes(v);
    const char *caveat = kept("%s%s", verdict_caveat(v), contract_caveat(&search->spec));
    return (Outcome){passes ? PASSED : FAILED,
                     passes ? caveat : kept(": %s", kinds_of_faults(v)),
                     symbol,
                     text_of_json(json),
                     junit_suite_text(&junit),
                     sarif_of_verdict(lead, v)};
}

Outcome outcome_without_verdict(const Lead *lead, const VerifySettings *settings)
{
    const char *file = lead->spec.name ? lead->spec.name : lead->spec.exec;
    const char *symbol = symbol_of(lead, lead->name);
    cJSON *json = cJSON_CreateObject();
    if (lead->status == UNCHECKED) {
        cJSON_AddStringToObject(json, "result", "unchecked");
        json_add_text(json, "subject", file);
    }
    add_place(json, file, symbol, lead->line);
    json_add_text(json, "reason", lead->reason);
    Outcome outcome = {lead->status, lead->reason, symbol, text_of_json(json), "", ""};
    if (lead->status == UNCHECKED) {
        JUnit junit = begin_suite(file, symbol, lead->line, settings);
        junit_add(&junit, junit.group, "run", 0, UNCHECKED, "not checked", lead->reason);
        outcome.junit = junit_suite_text(&junit);
        outcome.sarif = sarif_of_unchecked(lead);
    }
    return outcome;
}

void carry_outcome(Packet *packet, Outcome *outcome)
{
    CARRY(packet, outcome->status);
    carry_text(packet, &outcome->reason);
    carry_text(packet, &outcome->function);
    carry_text(packet, &outcome->json);
    carry_text(packet, &outcome->junit);
    carry_text(packet, &outcome->sarif);
}

size_t count_outcomes(const Outcomes *all, Status status)
{
    size_t count = 0;
    for (size_t i = 0; i < all->project->leads.count; i++)
        count += all->outcomes[i].status == status;
    return count;
}

static const char *names_set_aside(const Outcomes *all, const char *reason)
{
    Words names = {0};
    for (size_t i = 0; i < all->project->leads.count; i++) {
        const Lead *lead = &all->project->leads.list[i];
        const char *file = all->is_one_file ? "" : kept(" in %s", lead->spec.name);
        if (all->outcomes[i].status == SKIPPED && strcmp(all->outcomes[i].reason, reason) == 0)
            words_add(&names, "%s%s", lead->name, file);
    }
    return words_joined(&names, ", ");
}

void print_set_aside(const Outcomes *all)
{
    Words reasons = {0};
    Words notes = {0};
    for (size_t i = 0; i < all->project->leads.count; i++) {
        const char *reason = all->outcomes[i].reason;
        if (all->outcomes[i].status == SKIPPED && words_add_once(&reasons, reason))
            words_add(&notes, "%s (%s)", names_set_aside(all, reason), reason);
    }
    if (notes.count)
        print_field("set aside", words_joined(&notes, "; "));
}

static void print_unchecked(const char *file, const Outcome *outcome)
{
    print_line("NOT CHECKED %s%s", file, outcome->function ? kept(" (%s)", outcome->function) : "");
    Words lines = words_split(outcome->reason, "\n");
    EACH_WORD (line, &lines)
        if (*line)
            print_line("  %s", line);
    putchar('\n');
}

/* Its characters as they are shown, each of which is taken to fill one column. */
static size_t width_of(const char *text)
{
    size_t width = 0;
    for (const char *at = escaped_unless(showable_length, text); *at; at++)
        width += ((uint8_t)*at & 0xc0) != 0x80;
    return width;
}

static const char *padded(const char *text, size_t width)
{
    return kept("%s%*s", text, (int)(width - smaller(width_of(text), width)), "");
}

static void print_table(const Outcomes *all)
{
    const Leads *leads = &all->project->leads;
    size_t file_width = strlen("file");
    size_t function_width = strlen("function");
    for (size_t i = 0; i < leads->count; i++) {
        const Outcome *each = &all->outcomes[i];
        if (each->status == SKIPPED)
            continue;
        file_width = larger(file_width, width_of(leads->list[i].spec.name));
        function_width = larger(function_width, each->function ? width_of(each->function) : 0);
    }
    print_line("%s  %s  verdict", padded("file", file_width), padded("function", function_width));
    for (size_t i = 0; i < leads->count; i++) {
        const Outcome *each = &all->outcomes[i];
        const char *verdict = kept("%s%s", each->status == PASSED ? "PASS" : "FAIL", each->reason);
        if (each->status != SKIPPED)
            print_line("%s  %s  %s", padded(leads->list[i].spec.name, file_width),
                       padded(each->function ? each->function : "-", function_width),
                       each->status == UNCHECKED ? "not checked" : verdict);
    }
}

static const char *counted(size_t count, const char *one, const char *many)
{
    return kept("%zu %s", count, count == 1 ? one : many);
}

static void print_files(const Outcomes *all, bool verbose)
{
    const Project *project = all->project;
    Words parts =
        WORDS(kept("%zu read", project->files), kept("%zu opened", project->files_opened));
    if (project->unbuilt.count)
        words_add(&parts, "%zu of those not built, with no sign of a search",
                  project->unbuilt.count);
    if (project->files)
        print_field("files", words_joined(&parts, ", "));
    if (verbose && project->unbuilt.count)
        print_field("not built", words_joined(&project->unbuilt, ", "));
}

void print_outcomes(const Outcomes *all, bool verbose)
{
    enum { MOST_SET_ASIDE_SHOWN = 8 };
    const Leads *leads = &all->project->leads;
    for (size_t i = 0; i < leads->count; i++)
        if (all->outcomes[i].status == UNCHECKED)
            print_unchecked(leads->list[i].spec.name, &all->outcomes[i]);
    size_t aside = count_outcomes(all, SKIPPED);
    print_line("%s: %zu passed, %zu failed, %zu not checked",
               counted(leads->count - aside, "search", "searches"), count_outcomes(all, PASSED),
               count_outcomes(all, FAILED), count_outcomes(all, UNCHECKED));
    print_files(all, verbose);
    if (verbose || all->is_one_file || aside <= MOST_SET_ASIDE_SHOWN)
        print_set_aside(all);
    else
        print_field("set aside", kept("%zu helpers and other functions (see --verbose)", aside));
    if (leads->count > aside) {
        putchar('\n');
        print_table(all);
    }
}

static const Outcome *first_with(const Outcomes *all, Status status)
{
    for (size_t i = 0; i < all->project->leads.count; i++)
        if (all->outcomes[i].status == status)
            return &all->outcomes[i];
    return NULL;
}

void print_outcomes_as_json(const Outcomes *all, Status status)
{
    const Outcome *leading = first_with(all, status);
    const Outcome *moved = status == FAILED ? NULL : leading;
    Words searches = moved ? WORDS(moved->json) : (Words){0};
    Words aside = {0};
    for (const Outcome *each = all->outcomes; each < all->outcomes + all->project->leads.count;
         each++)
        if (each != moved)
            ADD_WORDS(each->status == SKIPPED ? &aside : &searches, each->json);
    /* Its numbers may be too large to be read back, so the object is extended as text. */
    const char *top = leading ? leading->json : "{\"result\":\"unchecked\"}";
    progress_clear();
    printf("%.*s,\"searches\":[%s],\"set_aside\":[%s]", (int)strlen(top) - 1, top,
           words_joined(&searches, ","), words_joined(&aside, ","));
    const Project *project = all->project;
    if (project->files)
        printf(",\"files\":{\"read\":%zu,\"opened\":%zu,\"not_built\":%zu}", project->files,
               project->files_opened, project->unbuilt.count);
    puts("}");
}

void write_outcomes_as_junit(const Outcomes *all, const char *path)
{
    Words suites = {0};
    for (size_t i = 0; i < all->project->leads.count; i++)
        ADD_WORDS(&suites, all->outcomes[i].junit);
    if (count_outcomes(all, SKIPPED) < all->project->leads.count)
        junit_write_suites(path, words_joined(&suites, ""));
}
