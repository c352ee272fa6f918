/* The report on a finding: where it came from, how to see it again, and saving it. */
#include "check/report/report.h"

#include "base/system/output.h"
#include "base/system/paths.h"
#include "base/system/terminal.h"
#include "check/places.h"
#include "check/spec/allowed.h"
#include "oracle/vectors/vectors.h"

#include <stdio.h>
#include <stdlib.h>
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
    Spec told = *search->told;
    told.cpu = program->cpu.name;
    if (program->target)
        told.target = program->target;
    settings->print_replay_arguments(line, &told, finding->behind, file);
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
        buffer_print(&note, finding->timed_out ? "; time ran out while shrinking"
                                               : "; shrinking reached its limit");
    if (finding->erratic)
        buffer_print(&note, "; it did not happen again, so it may not replay");
    return buffer_keep(&note);
}

#define FILE_TAG "file:"
#define SYMBOL_TAG "symbol:"

/* Its id changes too, so that a case which breaks two searches is saved for each. */
static void add_origin(cJSON *vector, const Spec *told)
{
    const char *file = kept(FILE_TAG "%s", told->name);
    const char *symbol = kept(SYMBOL_TAG "%s", told->symbol);
    cJSON *tags = cJSON_GetObjectItem(vector, "tags");
    cJSON_AddItemToArray(tags, json_text(file));
    cJSON_AddItemToArray(tags, json_text(symbol));
    const char *origin = kept("%s %s", file, symbol);
    unsigned mark = (unsigned)(fingerprint(origin, strlen(origin)) >> 40);
    const char *id = kept("%s-%06x", json_string_at(vector, "id"), mark);
    cJSON_ReplaceItemInObject(vector, "id", cJSON_CreateString(id));
}

static const char *tagged(const cJSON *vector, const char *prefix)
{
    const cJSON *tag;
    cJSON_ArrayForEach(tag, cJSON_GetObjectItemCaseSensitive(vector, "tags"))
    {
        if (starts_with(tag->valuestring, prefix))
            return tag->valuestring + strlen(prefix);
    }
    return NULL;
}

const char *origin_of_vector(const cJSON *vector, const char *file)
{
    const char *saved = tagged(vector, FILE_TAG);
    if (!saved)
        return NULL;
    /* From another folder, only the file's name is left to go by. */
    bool is_this_file = real_path(saved) ? is_same_file(saved, file)
                                         : strcmp(file_name(saved), file_name(file)) == 0;
    return is_this_file ? tagged(vector, SYMBOL_TAG) : NULL;
}

static const char *last_number_in(const char *start, const char *end)
{
    const char *colon = memrchr(start, ':', (size_t)(end - start));
    return colon && colon + 1 + strspn(colon + 1, "0123456789") == end ? colon : NULL;
}

/* A sanitizer writes FILE:LINE, or FILE:LINE:COLUMN. */
Place place_of_finding(const Search *search, const Finding *finding)
{
    const char *where = finding->where;
    const char *last = last_number_in(where, where + strlen(where));
    if (!last)
        return (Place){search->program.name, search->spec.line};
    const char *before = last_number_in(where, last);
    const char *colon = before ? before : last;
    const char *file = kept("%.*s", (int)(colon - where), where);
    if (!real_path(file) || !is_subjects_own(real_path(file)))
        return (Place){search->program.name, search->spec.line};
    return (Place){file, strtoul(colon + 1, NULL, 10)};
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
    add_cpu(&text, json, &search->program);
    add_note(&text, json, "found by", "found_by", origin_in_words(finding, origin));

    const char *comment =
        escaped_unless(showable_length, kept("Found in %s.", search->program.name));
    Calls calls = calls_as_shown(finding);
    cJSON *vector = vector_json(&calls, kind_name(finding->kind), comment);
    if (settings->saves_origin && search->told->symbol)
        add_origin(vector, search->told);
    Problem problem;
    bool saved = settings->save && vector_file_append(settings->save, vector, &problem);
    if (saved)
        add_note(&text, json, "saved in", "saved_in", settings->save);
    else if (settings->save)
        fprintf(stderr, "kmpcheck: the finding could not be saved: %s\n", problem.message);
    cJSON_AddItemToObject(json, "vector", vector);

    Buffer replay = {0};
    Buffer closing = {0};
    if (!saved)
        print_pipe(&replay, vector);
    if (replay.size > LONGEST_INLINE_CASE) {
        add_field(&closing, "replay", "too long to show; run again with --save FILE");
    } else {
        print_replay(&replay, settings, search, finding, saved ? settings->save : "-");
        add_note(&closing, json, "replay", "replay", buffer_text(&replay));
    }
    buffer_free(&replay);
    return (Report){buffer_keep(&text), buffer_keep(&closing), json,
                    .unsaved = settings->save && !saved};
}

const char *add_to_report(Report *report, const char *label, const char *value)
{
    Buffer out = {0};
    add_field(&out, label, value);
    const char *field = buffer_keep(&out);
    report->text = kept("%s%s", report->text, field);
    return field;
}

const char *describe_binding(const Search *search, cJSON *json)
{
    const Spec *spec = &search->spec;
    const struct {
        const char *label, *value;
    } fields[] = {{"call", spec->bound.written},
                  {"answer", reading_in_words(spec)},
                  {"contract", contract_in_words(spec->claims.contract)},
                  {"alphabet", spec->alphabet},
                  {"basis", basis_in_words(spec)},
                  {"assumed", search->program.assumed}};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i].value && *fields[i].value)
            add_note(&text, json, fields[i].label, fields[i].label, fields[i].value);
    const Cpu *cpu = &search->program.cpu;
    if (cpu->guest)
        add_field(&text, "target", target_in_words(&search->program));
    if (cpu->guest && json)
        json_add_text(json, "target", cpu->target->name);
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
