/* The report on a target's fault: where it came from, how to see it again, and saving it. */
#include "report.h"

#include "terminal.h"
#include "vectors.h"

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
static void print_replay(Buffer *line, const Options *options, const Target *target,
                         const char *file)
{
    if (target->kind == SOURCE) {
        /* With env the line is one command also where no shell reads it, unless env would take the
         * program for a setting. */
        Buffer name = {0};
        buffer_print_word(&name, target->compiler.name);
        buffer_print(line, "%s%s%s=%s", line->size ? " " : "",
                     strchr(options->program, '=') ? "" : "env ", target->compiler.variable,
                     buffer_text(&name));
        buffer_free(&name);
    }
    buffer_print_word(line, options->program);
    buffer_print(line, " vectors --%s", target->kind == COMMAND ? "exec" : "subject");
    buffer_print_word(line, target->name);
    if (options->symbol) {
        buffer_print(line, " --symbol");
        buffer_print_word(line, options->symbol);
    }
    if (options->shape_given)
        buffer_print(line, " --shape %s", shape_names[options->claims.shape]);
    print_number_option(line, "min-pattern", options->claims.min_pattern, 0);
    print_number_option(line, "max-pattern", options->claims.max_pattern, SIZE_MAX);
    print_number_option(line, "padding", options->claims.padding, 0);
    char *operand = format("%s%s", file[0] == '-' && file[1] ? "./" : "", file);
    buffer_print_word(line, operand);
    free(operand);
    buffer_print(line, "%s", words_count(&options->flags) ? " --" : "");
    for (size_t i = 0; i < words_count(&options->flags); i++)
        buffer_print_word(line, words_list(&options->flags)[i]);
}

/* With no file to point to, the case goes in through a pipe. NULL if it is too long for that. */
static char *replay_command(const Options *options, const Target *target, const cJSON *vector,
                            bool saved)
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
        char *file = format("{\"format\":%d,\"cases\":[%s]}", VECTOR_FORMAT, text);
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
        print_replay(&line, options, target, saved ? options->save : "-");
    return (char *)line.data;
}

static void add_note(Report *report, const char *label, const char *key, const char *note)
{
    buffer_print_field(&report->text, label, note);
    json_add_text(report->json, key, note);
}

static void note_origin(Report *report, const Fault *fault, const char *origin)
{
    const Case *c = story_last(&fault->story);
    Buffer note = {0};
    buffer_print(&note, "%s", origin);
    if (fault->found_m + fault->found_n > bytes_length(&c->pattern) + bytes_length(&c->text))
        buffer_print(&note, "; shrunk from m = %zu, n = %zu", fault->found_m, fault->found_n);
    if (fault->cut_short)
        buffer_print(&note, "; time ran out while shrinking");
    if (fault->erratic)
        buffer_print(&note, "; it did not happen again, so it may not replay");
    add_note(report, "found by", "found_by", buffer_text(&note));
    buffer_free(&note);
}

Report report_fault(const Options *options, const Target *target, const Fault *fault,
                    const char *origin)
{
    Kind kind = fault->finding.kind;
    Report report = {.json = fault_json(fault, target->claims.shape)};
    buffer_print_fault(&report.text, fault, target->claims.shape);
    note_origin(&report, fault, origin);
    /* A function of another shape goes wrong at once, and in these ways. */
    if (target->shape_assumed && (kind == STRAY_POINTER || kind == CRASH) &&
        fault->found_m + fault->found_n < 32)
        add_note(&report, "note", "note",
                 "it was called as void *f(text, n, pattern, m); if that is not its signature, "
                 "give --shape");

    char *comment = format("Found in %s.", target->name);
    Buffer safe = {0};
    buffer_print_safely(&safe, comment);
    cJSON *vector = vector_json(&fault->story, kind_name(kind), buffer_text(&safe));
    Problem problem;
    report.unsaved = options->save && !vector_file_append(options->save, vector, &problem);
    if (report.unsaved)
        fprintf(stderr, "kmpcheck: the finding could not be saved: %s\n", problem.message);
    else if (options->save)
        add_note(&report, "saved in", "saved_in", options->save);
    cJSON_AddItemToObject(report.json, "vector", vector);

    char *replay = replay_command(options, target, vector, options->save && !report.unsaved);
    if (replay) {
        /* On one line, so that it can be copied. */
        buffer_print(&report.text, "  replay    ");
        buffer_print_safely(&report.text, replay);
        buffer_print(&report.text, "\n");
        json_add_text(report.json, "replay", replay);
    } else {
        buffer_print_field(&report.text, "replay", "too long to show; run again with --save FILE");
    }
    free(replay);
    free(comment);
    buffer_free(&safe);
    return report;
}

void print_report(const Target *target, const Fault *fault, Report *report)
{
    print_verdict(false);
    print_line(" %s in %s", kind_name(fault->finding.kind), target->title);
    fputs(buffer_text(&report->text), stdout);
}

void report_free(Report *report)
{
    buffer_free(&report->text);
    cJSON_Delete(report->json);
}
