/* kmpcheck vectors: runs recorded cases, and prints each failure and the totals. */
#include "check/vectors/vectors.h"
#include "base/fatal.h"
#include "base/system/terminal.h"
#include "check/report/junit.h"
#include "check/spec/allowed.h"
#include "cli/commands.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    VectorListener listener;
    bool json;
    JUnit junit;
    cJSON *failures;
} Printer;

static void note_finding(VectorListener *self, VectorResult *result, const Finding *finding)
{
    Printer *p = (Printer *)self;
    const char *culprit = finding->subject ? finding->subject->name : "the record";
    char *headline = finding->subject ? format("%s in %s", kind_name(finding->kind), culprit)
                                      : format("wrong record: the oracle disagrees with the file");
    buffer_print_field(&result->text, is_fault(finding->kind) ? "fault" : "unchecked", headline);
    free(headline);
    buffer_print_finding(&result->text, finding);
    if (p->json) {
        cJSON *json = finding_json(finding);
        json_add_text(json, "file", result->file);
        json_add_text(json, "id", result->id);
        json_add_text(json, "subject", culprit);
        cJSON_AddItemToArray(p->failures, json);
    }
}

static void print_result(VectorListener *self, VectorResult *result)
{
    Printer *p = (Printer *)self;
    if (result->text.size && !p->json) {
        print_status(false);
        print_line(" %s: case \"%s\"", result->file, result->id);
        fputs(buffer_text(&result->text), stdout);
    }
    junit_add(&p->junit, result->file, result->id, 0, result->status, result->message,
              buffer_text(&result->text));
}

static void check_usage(const Spec *given)
{
    if (given->name && given->exec)
        die("give --subject or --exec, not both");
    if (!given->name && !given->exec &&
        (given->symbol || given->call || given->shape_given || words_count(&given->flags) ||
         given->claims.min_pattern || given->claims.max_pattern != SIZE_MAX ||
         given->claims.max_text != SIZE_MAX || given->claims.contract ||
         *allowed_options(given->claims.allowed)))
        die("subject options need --subject or --exec");
}

/* A file may hold only misses, as a saved finding can. But if it has matches, some must be run. */
static const char *obstacle_to_passing(const VectorListener *listener)
{
    if (listener->counts[UNCHECKED])
        return "some cases took too much time or memory to be checked";
    if (!listener->counts[PASSED])
        return "no case lies within what the subject claims to handle";
    if (!listener->matches[PASSED] && listener->matches[SKIPPED])
        return "no case could match: all that hold a match were skipped";
    return NULL;
}

static int conclude(Printer *p, const Subject *own)
{
    const size_t *counts = p->listener.counts;
    size_t skipped = counts[SKIPPED] + counts[UNCHECKED];
    const char *obstacle = obstacle_to_passing(&p->listener);
    int status = counts[FAILED] ? EXIT_FAULT : obstacle ? EXIT_CANNOT_CHECK : 0;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", (const char *[]){"pass", "fail", "unchecked"}[status]);
    json_add_binding(json, own);
    cJSON_AddStringToObject(json, "allowed", allowed_options(own->claims.allowed));
    cJSON_AddNumberToObject(json, "passed", (double)counts[PASSED]);
    cJSON_AddNumberToObject(json, "failed", (double)counts[FAILED]);
    cJSON_AddNumberToObject(json, "skipped", (double)skipped);
    cJSON_AddItemToObject(json, "failures", p->failures);
    progress_clear();
    if (p->json) {
        print_json(json);
    } else {
        cJSON_Delete(json);
        print_binding(own);
        print_allowed(own);
        printf("%zu passed, %zu failed", counts[PASSED], counts[FAILED]);
        printf(skipped ? ", %zu skipped\n" : "\n", skipped);
    }
    flush_output();
    if (status == EXIT_CANNOT_CHECK)
        fprintf(stderr, "kmpcheck: %s\n", obstacle);
    junit_write(&p->junit);
    return status;
}

int command_vectors(Options *options)
{
    check_usage(&options->subject);
    check_outputs(options);
    Printer printer = {{.found = note_finding, .finished = print_result},
                       options->json,
                       junit_begin(options->junit, 0, 1),
                       NULL};
    VectorFiles files = vector_files_read(&options->operands);
    bool named = options->subject.name || options->subject.exec;
    Subject own = named ? subject_open(&options->subject) : (Subject){0};
    junit_describe(&printer.junit, &own);
    size_t count;
    Subject *builtins = builtins_named(NULL, &count);
    printer.failures = cJSON_CreateArray();
    /* The naive search is the oracle, and is held to each record directly. */
    run_vectors(&files, named ? &own : builtins + 1, named ? 1 : count - 1, &printer.listener);
    int status = conclude(&printer, &own);
    subject_free(&own);
    free(builtins);
    vector_files_free(&files);
    return status;
}
