/* JUnit XML, valid whatever bytes the names and messages hold. */
#include "check/report/report.h"

#include "base/system/paths.h"

#include <string.h>

static const char *escaped(const char *text)
{
    Buffer out = {0};
    for (const char *at = text; *at;) {
        size_t length = *at == '\n' ? 1 : showable_length(at);
        if (strchr("<>&\"", *at))
            buffer_print(&out, "&#%d;", *at);
        else if (length)
            buffer_add(&out, at, length);
        else
            buffer_print(&out, "\\x%02x", (uint8_t)*at);
        at += larger(length, 1);
    }
    return buffer_keep(&out);
}

void junit_add(JUnit *junit, const char *group, const char *name, double seconds, Status status,
               const char *message, const char *body)
{
    static const char *const elements[] = {NULL, "failure", "skipped", "error"};
    Buffer *out = &junit->cases;
    junit->counts[status]++;
    junit->seconds += seconds;
    buffer_print(out, "    <testcase classname=\"%s\" name=\"%s%s\" time=\"%.3f\"", escaped(group),
                 escaped(name), junit->part, seconds);
    if (junit->file)
        buffer_print(out, " file=\"%s\"", escaped(short_path(junit->file)));
    if (junit->file && junit->line)
        buffer_print(out, " line=\"%zu\"", junit->line);
    buffer_print(out, ">");
    /* CI servers show a failure by itself, without the suite's output. */
    if (status == FAILED && !strstr(body, junit->binding))
        body = kept("%s%s", junit->binding, body);
    if (status != PASSED)
        buffer_print(out, "<%s message=\"%s\">%s</%s>", elements[status], escaped(message),
                     escaped(body), elements[status]);
    else if (*body)
        buffer_print(out, "<system-out>%s</system-out>", escaped(body));
    buffer_print(out, "</testcase>\n");
}

const char *junit_suite_text(JUnit *junit)
{
    const size_t *counts = junit->counts;
    Buffer xml = {0};
    buffer_print(&xml,
                 "  <testsuite name=\"kmpcheck%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\""
                 " skipped=\"%zu\" time=\"%.3f\">\n%s",
                 junit->part, counts[PASSED] + counts[FAILED] + counts[SKIPPED] + counts[UNCHECKED],
                 counts[FAILED], counts[UNCHECKED], counts[SKIPPED], junit->seconds,
                 (char *)buffer_keep(&junit->cases));
    if (*junit->binding)
        buffer_print(&xml, "    <system-out>%s</system-out>\n", escaped(junit->binding));
    buffer_print(&xml, "  </testsuite>\n");
    return buffer_keep(&xml);
}

void junit_write_suites(const char *path, const char *suites)
{
    write_report(path,
                 kept("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n%s</testsuites>\n",
                      suites));
}

JUnit junit_suite(size_t shard, size_t shards)
{
    JUnit junit = {.binding = ""};
    if (shards > 1)
        DESCRIBE(junit.part, " (shard %zu of %zu)", shard + 1, shards);
    return junit;
}

void junit_begin(const char *path, size_t shard, size_t shards)
{
    if (!can_be_written_twice(path))
        return;
    JUnit unfinished = junit_suite(shard, shards);
    junit_add(&unfinished, "kmpcheck", "run", 0, UNCHECKED, "the check did not finish", "");
    junit_write_suites(path, junit_suite_text(&unfinished));
}

bool junit_may_replace(Buffer *content)
{
    const char *at = buffer_text(content);
    at += starts_with(at, "\xef\xbb\xbf") ? 3 : 0;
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
