#include "check/report/junit.h"

#include "base/system/output.h"
#include "check/report/report.h"

#include <stdlib.h>
#include <string.h>

static void print_escaped(Buffer *out, const char *text)
{
    char *lines = format("%s", text);
    for (char *rest = lines, *line; (line = strsep(&rest, "\n"));) {
        Buffer safe = {0};
        buffer_print_safely(&safe, line);
        for (const char *at = buffer_text(&safe); *at; at++) {
            if (strchr("<>&\"", *at))
                buffer_print(out, "&#%d;", *at);
            else
                buffer_add(out, at, 1);
        }
        buffer_add(out, "\n", rest != NULL);
        buffer_free(&safe);
    }
    free(lines);
}

static void print_attribute(Buffer *out, const char *name, const char *value)
{
    buffer_print(out, " %s=\"", name);
    print_escaped(out, value);
    buffer_print(out, "\"");
}

void junit_add(JUnit *junit, const char *group, const char *name, double seconds, Status status,
               const char *message, const char *body)
{
    static const char *const elements[] = {"system-out", "failure", "skipped", "error"};
    if (!junit->path)
        return;
    Buffer *out = &junit->cases;
    junit->counts[status]++;
    junit->seconds += seconds;
    buffer_print(out, "    <testcase");
    print_attribute(out, "classname", group);
    char *distinct = format("%s%s", name, junit->part);
    print_attribute(out, "name", distinct);
    free(distinct);
    buffer_print(out, " time=\"%.3f\">", seconds);
    if (status != PASSED || *body) {
        buffer_print(out, "<%s", elements[status]);
        if (status != PASSED)
            print_attribute(out, "message", message);
        buffer_print(out, ">");
        /* CI servers show a failure by itself, without the suite's output. */
        if (status == FAILED && !strstr(body, buffer_text(&junit->binding)))
            print_escaped(out, buffer_text(&junit->binding));
        print_escaped(out, body);
        buffer_print(out, "</%s>", elements[status]);
    }
    buffer_print(out, "</testcase>\n");
}

void junit_write(JUnit *junit)
{
    if (!junit->path)
        return;
    const size_t *counts = junit->counts;
    Buffer xml = {0};
    buffer_print(&xml,
                 "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                 "  <testsuite name=\"kmpcheck%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\""
                 " skipped=\"%zu\" time=\"%.3f\">\n%s",
                 junit->part, counts[PASSED] + counts[FAILED] + counts[SKIPPED] + counts[UNCHECKED],
                 counts[FAILED], counts[UNCHECKED], counts[SKIPPED], junit->seconds,
                 buffer_text(&junit->cases));
    if (junit->binding.size) {
        buffer_print(&xml, "    <system-out>");
        print_escaped(&xml, buffer_text(&junit->binding));
        buffer_print(&xml, "</system-out>\n");
    }
    buffer_print(&xml, "  </testsuite>\n</testsuites>\n");
    Output output;
    const char *cause = output_open(&output, junit->path, OUTPUT_REPLACE);
    if (cause || (cause = output_write(&output, &xml)))
        refuse("cannot write %s: %s", junit->path, cause);
    output_close(&output);
    buffer_free(&xml);
    junit_free(junit);
}

void junit_free(JUnit *junit)
{
    buffer_free(&junit->cases);
    buffer_free(&junit->binding);
}

void junit_describe(JUnit *junit, const Search *search)
{
    if (junit->path)
        buffer_print_binding(&junit->binding, search);
}

JUnit junit_begin(const char *path, size_t shard, size_t shards)
{
    JUnit junit = {.path = path};
    if (shards > 1)
        DESCRIBE(junit.part, " (shard %zu of %zu)", shard + 1, shards);
    if (!path)
        return junit;
    Output output;
    output_open(&output, path, OUTPUT_INSPECT);
    JUnit unfinished = junit;
    unfinished.path = output.stream ? NULL : path;
    output_close(&output);
    junit_add(&unfinished, "kmpcheck", "run", 0, UNCHECKED, "the check did not finish", "");
    junit_write(&unfinished);
    return junit;
}

bool junit_may_replace(Buffer *content)
{
    const char *at = buffer_text(content);
    at += strncmp(at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    /* A declaration and comments may come before the first element. */
    for (;;) {
        at += strspn(at, " \t\r\n");
        const char *closer = starts_with(at, "<?") ? "?>" : NULL;
        if (starts_with(at, "<!--"))
            closer = "-->";
        const char *end = closer ? strstr(at, closer) : NULL;
        if (!end)
            break;
        at = end + strlen(closer);
    }
    size_t length = strcspn(at, " \t\r\n/>");
    return strspn(buffer_text(content), " \t\r\n") == content->size ||
           (length >= strlen("<testsuite") && strncmp(at, "<testsuites", length) == 0);
}
