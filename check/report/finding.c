/* The report on a finding: where it came from, how to see it again, and saving it. */
#include "check/report/report.h"

#include "base/system/terminal.h"
#include "check/spec/allowed.h"
#include "oracle/vectors/vectors.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_INLINE_CASE = 4000 };

/* The start of a line that feeds the case in through a pipe. */
static void print_pipe(Buffer *line, const cJSON *vector)
{
    cJSON *brief = keep_json(cJSON_Duplicate(vector, true));
    cJSON_ReplaceItemInObject(brief, "id", cJSON_CreateString("1"));
    Words needless = words_of("comment tags last all count");
    EACH_WORD (key, &needless)
        cJSON_DeleteItemFromObject(brief, key);
    const char *text = keep(cJSON_PrintUnformatted(brief));
    const char *file = kept("{\"format\":%d,\"cases\":[%s]}", vector_format(vector), text);
    buffer_print(line, "printf %%s %s |", shell_word(file));
}

/* The `vectors` command that runs this file against the same subject. */
static void print_replay(Buffer *line, const ReportSettings *settings, const Search *search,
                         const Finding *finding, const char *file)
{
    const Program *program = &search->program;
    if (program->variable) {
        /* With env the line is one command also where no shell reads it, unless env would take the
         * program for a setting. */
        if (!strchr(settings->program, '='))
            buffer_print_word(line, "env");
        buffer_print(line, "%s%s=%s", line->size ? " " : "", program->variable,
                     shell_word(program->tool));
    }
    buffer_print_word(line, settings->program);
    settings->print_replay_arguments(line, search->told, finding->behind, file);
}

static void add_note(Buffer *text, cJSON *json, const char *label, const char *key,
                     const char *note)
{
    add_field(text, label, note);
    if (json)
        json_add_text(json, key, note);
}

static const char *origin_in_words(const Finding *finding, const char *origin)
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
    return buffer_keep(&note);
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
    Buffer text = {0};
    cJSON *json = keep_json(finding_json(finding));
    buffer_print_finding(&text, finding);
    buffer_print(&text, "%s", describe_binding(&judged, NULL));
    add_note(&text, json, "found by", "found_by", origin_in_words(finding, origin));

    const char *comment =
        escaped_unless(showable_length, kept("Found in %s.", search->program.name));
    Calls calls = calls_as_shown(finding);
    cJSON *vector = vector_json(&calls, kind_name(finding->kind), comment);
    Problem problem;
    bool saved = settings->save && vector_file_append(settings->save, vector, &problem);
    if (saved)
        add_note(&text, json, "saved in", "saved_in", settings->save);
    else if (settings->save)
        fprintf(stderr, "kmpcheck: the finding could not be saved: %s\n", problem.message);
    cJSON_AddItemToObject(json, "vector", vector);

    Buffer replay = {0};
    if (!saved)
        print_pipe(&replay, vector);
    if (replay.size > LONGEST_INLINE_CASE) {
        add_field(&text, "replay", "too long to show; run again with --save FILE");
    } else {
        print_replay(&replay, settings, search, finding, saved ? settings->save : "-");
        add_note(&text, json, "replay", "replay", buffer_text(&replay));
    }
    buffer_free(&replay);
    return (Report){buffer_keep(&text), json, .unsaved = settings->save && !saved};
}

const char *describe_binding(const Search *search, cJSON *json)
{
    const Spec *spec = &search->spec;
    const struct {
        const char *label, *value;
    } fields[] = {{"call", spec->bound.written},
                  {"answer", reading_in_words(spec)},
                  {"contract", contract_in_words(spec->claims.contract)},
                  {"basis", basis_in_words(spec)},
                  {"assumed", search->program.assumed}};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i].value && *fields[i].value)
            add_note(&text, json, fields[i].label, fields[i].label, fields[i].value);
    return buffer_keep(&text);
}

void print_binding(const Search *search)
{
    progress_clear();
    Buffer allowed = {0};
    add_field(&allowed, "allowed", allowed_options(search->spec.claims.allowed));
    printf("%s%s", describe_binding(search, NULL), (char *)buffer_keep(&allowed));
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

void print_report(const Search *search, const Finding *finding, const Report *report)
{
    Search judged = as_judged(search, finding);
    print_headline(false, kind_name(finding->kind), &judged, "");
    fputs(report->text, stdout);
}
