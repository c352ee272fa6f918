/* kmpcheck vectors: runs recorded cases, and prints each failure and the totals. */
#include "check/vectors/vectors.h"
#include "base/fatal.h"
#include "base/system/terminal.h"
#include "check/languages/language.h"
#include "check/report/report.h"
#include "check/spec/allowed.h"
#include "cli/commands.h"
#include "cli/spec_forms.h"

#include <stdio.h>

typedef struct {
    VectorListener listener;
    bool json;
    const char *junit_path;
    JUnit junit;
    cJSON *failures;
    const char *symbol; /* of the search at hand, if the cases chose it */
    const ReportSettings *settings;
    const Search *search; /* that one, or the first of the built-ins */
    bool has_unsaved;
} Printer;

/* There may be very many of these and of results, so each is a task of its own. */
static void note_finding(VectorListener *self, VectorResult *result, const Program *program,
                         const Finding *finding)
{
    Printer *p = (Printer *)self;
    const char *culprit = program ? program->name : "the record";
    task_begin();
    const char *function = p->symbol ? kept(" (%s)", p->symbol) : "";
    const char *headline = program ? kept("%s in %s%s", kind_name(finding->kind), culprit, function)
                                   : "wrong record: the oracle disagrees with the file";
    add_field(&result->text, is_fault(finding->kind) ? "fault" : "unchecked", headline);
    buffer_print_finding(&result->text, finding);
    Report report = {"", .json = p->json ? finding_json(finding) : cJSON_CreateObject()};
    Search search = program ? search_as(p->search, program) : (Search){0};
    if (program)
        add_cpu(&result->text, report.json, program);
    buffer_print(&result->text, "%s",
                 offer_reproducer(p->settings, program ? &search : NULL, finding, &report));
    p->has_unsaved = p->has_unsaved || report.unsaved;
    cJSON *json = p->json ? report.json : keep_json(report.json);
    if (p->json) {
        json_add_text(json, "file", result->file);
        json_add_text(json, "id", result->id);
        json_add_text(json, "subject", culprit);
        if (p->symbol)
            json_add_text(json, "symbol", p->symbol);
        cJSON_AddItemToArray(p->failures, json);
    }
    task_end();
}

static void print_result(VectorListener *self, VectorResult *result)
{
    Printer *p = (Printer *)self;
    if (result->text.size && !p->json) {
        print_status(false);
        print_line(" %s: case \"%s\"", result->file, result->id);
        fputs(buffer_text(&result->text), stdout);
    }
    if (!p->junit_path)
        return;
    task_begin();
    junit_add(&p->junit, result->file, result->id, 0, result->status, result->message,
              buffer_text(&result->text));
    task_end();
}

static void check_usage(const Spec *given)
{
    if (given->name && given->exec)
        die("give --subject or --exec, not both");
    if (!given->name && !given->exec && !spec_is_empty(given))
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

static int conclude(Printer *p, const Search *own)
{
    const size_t *counts = p->listener.counts;
    size_t skipped = counts[SKIPPED] + counts[UNCHECKED];
    const char *obstacle = obstacle_to_passing(&p->listener);
    int status = obstacle ? EXIT_CANNOT_CHECK : 0;
    if (counts[FAILED])
        status = EXIT_FAULT;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", (const char *[]){"pass", "fail", "unchecked"}[status]);
    describe_binding(own, json);
    cJSON_AddStringToObject(json, "allowed", allowed_options(own->spec.claims.allowed));
    cJSON_AddNumberToObject(json, "passed", (double)counts[PASSED]);
    cJSON_AddNumberToObject(json, "failed", (double)counts[FAILED]);
    cJSON_AddNumberToObject(json, "skipped", (double)skipped);
    const char *cpus = words_joined(&p->listener.cpus, "; ");
    const char *not_run = words_joined(&p->listener.cpus_not_run, "; ");
    if (*cpus)
        json_add_text(json, "also_as", cpus);
    if (*not_run)
        json_add_text(json, "not_run", not_run);
    cJSON_AddItemToObject(json, "failures", p->failures);
    progress_clear();
    if (p->json) {
        print_json(json);
    } else {
        cJSON_Delete(json);
        print_binding(own);
        Buffer fields = {0};
        add_field(&fields, "also as", cpus);
        add_field(&fields, "unchecked", not_run);
        fputs(buffer_keep(&fields), stdout);
        printf("%zu passed, %zu failed", counts[PASSED], counts[FAILED]);
        printf(skipped ? ", %zu skipped\n" : "\n", skipped);
    }
    flush_output();
    if (status == EXIT_CANNOT_CHECK)
        fprintf(stderr, "kmpcheck: %s\n", obstacle);
    junit_write_suites(p->junit_path, junit_suite_text(&p->junit));
    return p->has_unsaved ? EXIT_CANNOT_CHECK : status;
}

/* The user's search, or else every built-in but the oracle, which is held to each record directly. */
static const Search *open_searches(const Spec *told, size_t *count)
{
    if (!told->name && !told->exec) {
        const Search *builtins = open_builtins(count);
        --*count;
        return builtins + 1;
    }
    Search *own = keep(allocate(1, sizeof *own));
    *count = 1;
    return open_search(told, own) ? own : NULL;
}

/* A file may have several searches, and a saved finding says which it came from. With none, the spec as it
 * is. */
static Specs searches_meant(const Spec *told, const VectorFiles *files)
{
    Words symbols = {0};
    bool is_open = told->name && !told->symbol && !told->call;
    for (size_t f = 0; is_open && f < files->names.count; f++)
        for (size_t i = 0; i < files->files[f].count; i++) {
            const char *symbol = origin_of_vector(files->files[f].vectors[i].node, told->name);
            if (symbol)
                words_add_once(&symbols, symbol);
        }
    Specs specs = {0};
    for (size_t i = 0; i < larger(symbols.count, 1); i++) {
        APPEND(&specs, *told);
        if (symbols.count)
            specs.list[i].symbol = symbols.list[i];
    }
    return specs;
}

/* NULL if the task is refused. */
static const Search *run_against(const Spec *spec, const VectorFiles *files, Printer *printer)
{
    size_t count;
    const Search *searches = open_searches(spec, &count);
    if (!searches)
        return NULL;
    Setup *setups = keep(allocate(count, sizeof *setups));
    for (size_t i = 0; i < count; i++)
        setups[i] = setup_of(&searches[i]);
    printer->search = searches;
    printer->junit.binding = describe_binding(searches, NULL);
    return run_vectors(files, setups, count, &printer->listener) ? searches : NULL;
}

int command_vectors(Options *options)
{
    check_usage(&options->subject);
    check_outputs(options);
    junit_begin(options->junit, 0, 1);
    const VectorFiles *files = vector_files_read(&options->operands);
    if (!files)
        return EXIT_CANNOT_CHECK;
    Printer printer = {{.found = note_finding, .finished = print_result},
                       options->json,
                       options->junit,
                       junit_suite(0, 1),
                       .failures = cJSON_CreateArray(),
                       .settings = &options->report};
    Specs specs = searches_meant(&options->subject, files);
    const Search *last = NULL;
    for (size_t i = 0; i < specs.count && !refusal(); i++) {
        if (last && !options->json)
            print_binding(last);
        printer.symbol =
            specs.list[i].symbol == options->subject.symbol ? NULL : specs.list[i].symbol;
        last = run_against(&specs.list[i], files, &printer);
    }
    if (last)
        return conclude(&printer, last);
    cJSON_Delete(printer.failures);
    buffer_free(&printer.junit.cases);
    return EXIT_CANNOT_CHECK;
}
