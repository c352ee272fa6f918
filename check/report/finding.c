/* The report on a finding: where it came from, how to see it again, and saving it. */
#include "check/report/report.h"

#include "base/system/terminal.h"
#include "check/spec/allowed.h"
#include "oracle/vectors/vectors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_INLINE_CASE = 4000 };

/* The `vectors` command that runs this file against the same subject. */
static void print_replay(Buffer *line, const ReportSettings *settings, const Search *search,
                         const Finding *finding, const char *file)
{
    const Program *program = &search->program;
    if (program->variable) {
        /* With env the line is one command also where no shell reads it, unless env would take the
         * program for a setting. */
        Buffer name = {0};
        buffer_print_word(&name, program->tool);
        buffer_print(line, "%s%s%s=%s", line->size ? " " : "",
                     strchr(settings->program, '=') ? "" : "env ", program->variable,
                     buffer_text(&name));
        buffer_free(&name);
    }
    buffer_print_word(line, settings->program);
    settings->print_replay_arguments(line, search->told, finding->behind, file);
}

/* With no file to point to, the case goes in through a pipe. NULL if it is too long for that. */
static char *replay_command(const ReportSettings *settings, const Search *search,
                            const Finding *finding, const cJSON *vector, bool saved)
{
    Buffer line = {0};
    if (!saved) {
        cJSON *brief = cJSON_Duplicate(vector, true);
        cJSON_ReplaceItemInObject(brief, "id", cJSON_CreateString("1"));
        for (const char *const *key =
                 (const char *[]){"comment", "tags", "last", "all", "count", NULL};
             *key; key++)
            cJSON_DeleteItemFromObject(brief, *key);
        char *text = cJSON_PrintUnformatted(brief);
        char *file = format("{\"format\":%d,\"cases\":[%s]}", vector_format(vector), text);
        buffer_print(&line, "printf %%s");
        buffer_print_word(&line, file);
        buffer_print(&line, " |");
        free(file);
        free(text);
        cJSON_Delete(brief);
    }
    if (line.size > LONGEST_INLINE_CASE)
        buffer_free(&line);
    else
        print_replay(&line, settings, search, finding, saved ? settings->save : "-");
    return (char *)line.data;
}

static void add_note(Report *report, const char *label, const char *key, const char *note)
{
    buffer_print_field(&report->text, label, note);
    json_add_text(report->json, key, note);
}

static void note_origin(Report *report, const Finding *finding, const char *origin)
{
    const Case *c = calls_last(&finding->calls);
    Buffer note = {0};
    buffer_print(&note, "%s", origin);
    if (finding->found_m + finding->found_n > bytes_length(&c->pattern) + bytes_length(&c->text))
        buffer_print(&note, "; shrunk from m = %zu, n = %zu", finding->found_m, finding->found_n);
    if (finding->cut_short)
        buffer_print(&note, "; time ran out while shrinking");
    if (finding->erratic)
        buffer_print(&note, "; it did not happen again, so it may not replay");
    add_note(report, "found by", "found_by", buffer_text(&note));
    buffer_free(&note);
}

/* A later finding may be one under another contract. */
static Search as_judged(const Search *search, const Finding *finding)
{
    Search judged = *search;
    judged.spec.claims = finding->claims;
    return judged;
}

Report report_finding(const ReportSettings *settings, const Search *search, const Finding *finding,
                      const char *origin)
{
    Search judged = as_judged(search, finding);
    Kind kind = finding->kind;
    Report report = {.json = finding_json(finding)};
    buffer_print_finding(&report.text, finding);
    buffer_print_binding(&report.text, &judged);
    note_origin(&report, finding, origin);

    char *comment = format("Found in %s.", search->program.name);
    Buffer safe = {0};
    buffer_print_safely(&safe, comment);
    Calls calls = calls_as_shown(finding);
    cJSON *vector = vector_json(&calls, kind_name(kind), buffer_text(&safe));
    Problem problem;
    report.unsaved = settings->save && !vector_file_append(settings->save, vector, &problem);
    if (report.unsaved)
        fprintf(stderr, "kmpcheck: the finding could not be saved: %s\n", problem.message);
    else if (settings->save)
        add_note(&report, "saved in", "saved_in", settings->save);
    cJSON_AddItemToObject(report.json, "vector", vector);

    char *replay =
        replay_command(settings, search, finding, vector, settings->save && !report.unsaved);
    if (replay) {
        buffer_print_whole_field(&report.text, "replay", replay);
        json_add_text(report.json, "replay", replay);
    } else {
        buffer_print_field(&report.text, "replay", "too long to show; run again with --save FILE");
    }
    free(replay);
    free(comment);
    buffer_free(&safe);
    return report;
}

enum { BINDING_FIELDS = 5 };

typedef struct {
    const char *label, *value;
} BindingField;

/* Returns how many have a value. */
static size_t binding_fields(const Search *search, BindingField fields[BINDING_FIELDS])
{
    const Spec *spec = &search->spec;
    BindingField all[BINDING_FIELDS] = {{"call", spec->bound.written},
                                        {"answer", reading_in_words(spec)},
                                        {"contract", contract_in_words(spec->claims.contract)},
                                        {"basis", basis_in_words(spec)},
                                        {"assumed", search->program.assumed}};
    size_t count = 0;
    for (size_t i = 0; i < BINDING_FIELDS; i++)
        if (all[i].value && *all[i].value)
            fields[count++] = all[i];
    return count;
}

void buffer_print_binding(Buffer *out, const Search *search)
{
    BindingField fields[BINDING_FIELDS];
    for (size_t i = 0, count = binding_fields(search, fields); i < count; i++) {
        if (fields[i].value == search->spec.bound.written)
            buffer_print_whole_field(out, fields[i].label, fields[i].value);
        else
            buffer_print_field(out, fields[i].label, fields[i].value);
    }
}

void print_binding(const Search *search)
{
    Buffer fields = {0};
    buffer_print_binding(&fields, search);
    progress_clear();
    fputs(buffer_text(&fields), stdout);
    buffer_free(&fields);
}

void print_allowed(const Search *search)
{
    const char *options = allowed_options(search->spec.claims.allowed);
    if (*options)
        print_field("allowed", options);
}

void json_add_binding(cJSON *object, const Search *search)
{
    BindingField fields[BINDING_FIELDS];
    for (size_t i = 0, count = binding_fields(search, fields); i < count; i++)
        json_add_text(object, fields[i].label, fields[i].value);
}

static const char *function_and_shape(const Spec *spec)
{
    if (spec->claims.shape == SHAPE_BUILT_IN)
        return "";
    if (spec->function)
        return kept(" (%s, shape %s)", spec->function, shape_name(&spec->claims));
    return kept(" (shape %s)", shape_name(&spec->claims));
}

void print_headline(bool passed, const char *what, const Search *search, const char *caveat)
{
    print_status(passed);
    print_line(" %s%s%s%s%s%s", what, *what ? " in " : "", search->program.name,
               function_and_shape(&search->spec), caveat,
               passed ? contract_caveat(&search->spec) : "");
}

void print_report(const Search *search, const Finding *finding, Report *report)
{
    Search judged = as_judged(search, finding);
    print_headline(false, kind_name(finding->kind), &judged, "");
    fputs(buffer_text(&report->text), stdout);
}

void report_free(Report *report)
{
    buffer_free(&report->text);
    cJSON_Delete(report->json);
}
