/* SARIF 2.1.0, by which a code host shows findings at their lines. */
#include "check/report/outcome.h"

#include "base/system/paths.h"
#include "oracle/vectors/json_text.h"

#include <ctype.h>
#include <string.h>

#define SARIF_VERSION "2.1.0"
#define SARIF_SCHEMA                                                                               \
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
#define NOT_CHECKED "not-checked"
#define QUADRATIC "quadratic-time"

static const char *uri_of(const char *file)
{
    const char *path = short_path(file);
    Buffer uri = {0};
    buffer_print(&uri, "%s", *path == '/' ? "file://" : "");
    for (const char *at = path; *at; at++)
        buffer_print(&uri, isalnum((uint8_t)*at) || strchr("/-._~", *at) ? "%c" : "%%%02X",
                     (uint8_t)*at);
    return buffer_keep(&uri);
}

static void add_message(cJSON *object, const char *key, const char *text)
{
    json_add_text(cJSON_AddObjectToObject(object, key), "text", text);
}

static cJSON *add_element(cJSON *list)
{
    cJSON *element = cJSON_CreateObject();
    cJSON_AddItemToArray(list, element);
    return element;
}

/* In a message, braces would stand for arguments and square brackets for a link. */
static const char *plain_message(const char *text)
{
    text = replaced(replaced(text, "{", "{{"), "}", "}}");
    return replaced(text, "](", "\\](");
}

static const char *result_text(const char *rule, const char *message, Place place,
                               const char *function)
{
    cJSON *result = keep_json(cJSON_CreateObject());
    cJSON_AddStringToObject(result, "ruleId", rule);
    cJSON_AddStringToObject(result, "level", strcmp(rule, NOT_CHECKED) == 0 ? "warning" : "error");
    add_message(result, "message", plain_message(message));
    cJSON *location = add_element(cJSON_AddArrayToObject(result, "locations"));
    cJSON *physical = cJSON_AddObjectToObject(location, "physicalLocation");
    cJSON_AddStringToObject(cJSON_AddObjectToObject(physical, "artifactLocation"), "uri",
                            uri_of(place.file));
    cJSON_AddNumberToObject(cJSON_AddObjectToObject(physical, "region"), "startLine",
                            (double)larger(place.line, 1));
    if (function)
        json_add_text(add_element(cJSON_AddArrayToObject(location, "logicalLocations")), "name",
                      function);
    return keep(cJSON_PrintUnformatted(result));
}

const char *sarif_of_verdict(const Lead *lead, const Verdict *v)
{
    const Search *search = &v->search;
    const char *function = search->spec.function ? search->spec.function : lead->name;
    const char *culprit = function ? function : search->program.name;
    Words results = {0};
    for (size_t i = 0; i < v->result.finding_count; i++) {
        const Finding *finding = &v->result.findings[i].finding;
        const char *kind = kind_name(finding->kind);
        ADD_WORDS(&results,
                  result_text(kind, kept("%s in %s\n%s", kind, culprit, v->reports[i].text),
                              place_of_finding(search, finding), function));
    }
    if (verdict_fails_as_quadratic(v))
        ADD_WORDS(&results,
                  result_text(QUADRATIC,
                              kept("%s is %s", culprit, growth_in_words(&v->result.growth)),
                              place_of_finding(search, &(Finding){0}), function));
    return words_joined(&results, ",");
}

const char *sarif_of_unchecked(const Lead *lead)
{
    const char *file = lead->spec.name ? lead->spec.name : lead->spec.exec;
    return result_text(NOT_CHECKED,
                       kept("%s was not checked: %s", lead->name ? lead->name : file, lead->reason),
                       (Place){file, lead->line}, lead->name);
}

static void add_rule(cJSON *rules, const char *id, const char *description)
{
    cJSON *rule = add_element(rules);
    cJSON_AddStringToObject(rule, "id", id);
    add_message(rule, "shortDescription", description);
}

static void add_tool(cJSON *run)
{
    cJSON *driver = cJSON_AddObjectToObject(cJSON_AddObjectToObject(run, "tool"), "driver");
    cJSON_AddStringToObject(driver, "name", "kmpcheck");
    cJSON_AddStringToObject(driver, "version", KMPCHECK_VERSION);
    cJSON *rules = cJSON_AddArrayToObject(driver, "rules");
    for (unsigned kind = WRONG_ANSWER; is_fault((Kind)kind); kind++)
        add_rule(rules, kind_name((Kind)kind),
                 kept("A fault in a substring search: %s", kind_name((Kind)kind)));
    add_rule(rules, QUADRATIC, "A substring search takes quadratic time");
    add_rule(rules, NOT_CHECKED, "A substring search could not be checked");
}

/* A run without `results` is one that did not get so far. */
static void write_log(const char *path, const char *results, bool is_conclusive)
{
    cJSON *log = keep_json(cJSON_CreateObject());
    cJSON_AddStringToObject(log, "$schema", SARIF_SCHEMA);
    cJSON_AddStringToObject(log, "version", SARIF_VERSION);
    cJSON *run = add_element(cJSON_AddArrayToObject(log, "runs"));
    add_tool(run);
    cJSON_AddBoolToObject(add_element(cJSON_AddArrayToObject(run, "invocations")),
                          "executionSuccessful", is_conclusive);
    if (results)
        cJSON_AddRawToObject(run, "results", kept("[%s]", results));
    write_report(path, kept("%s\n", (char *)keep(cJSON_Print(log))));
}

void write_outcomes_as_sarif(const Outcomes *all, const char *path, bool is_conclusive)
{
    Words results = {0};
    for (size_t i = 0; i < all->project->leads.count; i++)
        if (*all->outcomes[i].sarif)
            ADD_WORDS(&results, all->outcomes[i].sarif);
    write_log(path, words_joined(&results, ","), is_conclusive);
}

void sarif_begin(const char *path)
{
    if (can_be_written_twice(path))
        write_log(path, NULL, false);
}

bool sarif_may_replace(Buffer *content)
{
    const char *text = buffer_text(content);
    const cJSON *log = keep_json(cJSON_Parse(text));
    bool is_log = json_string_at(log, "version") &&
                  cJSON_IsArray(cJSON_GetObjectItemCaseSensitive(log, "runs"));
    return is_log || strspn(text, " \t\r\n") == content->size;
}
