/* The report on a finding: where it came from, how to see it again, and saving it. */
#include "check/report/report.h"

#include "base/system/terminal.h"
#include "check/languages/c/build/sources.h"
#include "check/spec/allowed.h"
#include "oracle/vectors/vectors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_INLINE_CASE = 4000 };

static void print_number_option(Buffer *line, const char *name, size_t value, size_t usual)
{
    if (value != usual)
        buffer_print(line, " --%s %zu", name, value);
}

/* The `vectors` command that runs this file against the same subject. */
static void print_replay(Buffer *line, const ReportSettings *settings, const Spec *given,
                         const Finding *finding, const char *file)
{
    const Subject *subject = finding->subject;
    if (subject->kind == SOURCE) {
        /* With env the line is one command also where no shell reads it, unless env would take the
         * program for a setting. */
        Buffer name = {0};
        buffer_print_word(&name, subject->sources->compiler.name);
        buffer_print(line, "%s%s%s=%s", line->size ? " " : "",
                     strchr(settings->program, '=') ? "" : "env ",
                     subject->sources->compiler.variable, buffer_text(&name));
        buffer_free(&name);
    }
    buffer_print_word(line, settings->program);
    buffer_print(line, " vectors --%s", subject->kind == COMMAND ? "exec" : "subject");
    buffer_print_word(line, subject->name);
    if (given->symbol) {
        buffer_print(line, " --symbol");
        buffer_print_word(line, given->symbol);
    }
    if (given->call) {
        buffer_print(line, " --call");
        buffer_print_word(line, given->call);
    }
    if (given->shape_given)
        buffer_print(line, " --shape %s", shape_names[given->claims.shape]);
    print_number_option(line, "min-pattern", given->claims.min_pattern,
                        given->claims.allowed.names & ALLOW_EMPTY_PATTERN);
    print_number_option(line, "max-pattern", given->claims.max_pattern, SIZE_MAX);
    print_number_option(line, "max-text", given->claims.max_text, SIZE_MAX);
    Allowed told = allowed_union(given->claims.allowed, finding->behind);
    told.contract |= given->claims.contract;
    const char *allowed = allowed_options(told);
    buffer_print(line, "%s%s", *allowed ? " " : "", allowed);
    char *operand = format("%s%s", file[0] == '-' && file[1] ? "./" : "", file);
    buffer_print_word(line, operand);
    free(operand);
    buffer_print(line, "%s", words_count(&given->flags) ? " --" : "");
    for (size_t i = 0; i < words_count(&given->flags); i++)
        buffer_print_word(line, words_list(&given->flags)[i]);
}

/* With no file to point to, the case goes in through a pipe. NULL if it is too long for that. */
static char *replay_command(const ReportSettings *settings, const Spec *given,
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
        print_replay(&line, settings, given, finding, saved ? settings->save : "-");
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

Report report_finding(const ReportSettings *settings, const Spec *given, const Finding *finding,
                      const char *origin)
{
    const Subject *subject = finding->subject;
    Kind kind = finding->kind;
    Report report = {.json = finding_json(finding)};
    buffer_print_finding(&report.text, finding);
    buffer_print_binding(&report.text, subject);
    note_origin(&report, finding, origin);

    char *comment = format("Found in %s.", subject->name);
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
        replay_command(settings, given, finding, vector, settings->save && !report.unsaved);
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

void buffer_print_binding(Buffer *out, const Subject *subject)
{
    if (subject->call)
        buffer_print_whole_field(out, "call", subject->call);
    if (subject->reading)
        buffer_print_field(out, "answer", subject->reading);
    if (*contract_in_words(subject->claims.contract))
        buffer_print_field(out, "contract", contract_in_words(subject->claims.contract));
    if (*basis_in_words(subject))
        buffer_print_field(out, "basis", basis_in_words(subject));
    if (subject->remarks)
        buffer_print_field(out, "assumed", subject->remarks);
}

void print_binding(const Subject *subject)
{
    Buffer fields = {0};
    buffer_print_binding(&fields, subject);
    progress_clear();
    fputs(buffer_text(&fields), stdout);
    buffer_free(&fields);
}

void print_allowed(const Subject *subject)
{
    const char *options = allowed_options(subject->claims.allowed);
    if (*options)
        print_field("allowed", options);
}

void json_add_binding(cJSON *object, const Subject *subject)
{
    if (subject->call)
        json_add_text(object, "call", subject->call);
    if (subject->reading)
        json_add_text(object, "answer", subject->reading);
    if (*contract_in_words(subject->claims.contract))
        json_add_text(object, "contract", contract_in_words(subject->claims.contract));
    if (*basis_in_words(subject))
        json_add_text(object, "basis", basis_in_words(subject));
    if (subject->remarks)
        json_add_text(object, "assumed", subject->remarks);
}

void print_headline(bool passed, const char *what, const Subject *subject, const char *caveat)
{
    const char *function = subject->written_symbol;
    const char *shape = subject->kind == BUILT_IN
                            ? ""
                            : kept(" (%s%sshape %s)", function ? function : "",
                                   function ? ", " : "", shape_name(&subject->claims));
    print_status(passed);
    print_line(" %s%s%s%s%s%s", what, *what ? " in " : "", subject->name, shape, caveat,
               passed ? contract_caveat(subject) : "");
}

void print_report(const Finding *finding, Report *report)
{
    print_headline(false, kind_name(finding->kind), finding->subject, "");
    fputs(buffer_text(&report->text), stdout);
}

void report_free(Report *report)
{
    buffer_free(&report->text);
    cJSON_Delete(report->json);
}
