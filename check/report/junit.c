/* JUnit XML, valid whatever bytes the names and messages hold. */
#include "check/report/report.h"

#include "base/system/output.h"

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
    if (!junit->path)
        return;
    Buffer *out = &junit->cases;
    junit->counts[status]++;
    junit->seconds += seconds;
    buffer_print(out, "    <testcase classname=\"%s\" name=\"%s%s\" time=\"%.3f\">", escaped(group),
                 escaped(name), junit->part, seconds);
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
                 (char *)buffer_keep(&junit->cases));
    if (*junit->binding)
        buffer_print(&xml, "    <system-out>%s</system-out>\n", escaped(junit->binding));
    buffer_print(&xml, "  </testsuite>\n</testsuites>\n");
    Output output;
    const char *cause = output_open(&output, junit->path, OUTPUT_REPLACE);
    if (!cause)
        cause = output_write(&output, &xml);
    if (cause)
        refuse("cannot write %s: %s", junit->path, cause);
    output_close(&output);
    buffer_free(&xml);
}

JUnit junit_begin(const char *path, size_t shard, size_t shards)
{
    JUnit junit = {.path = path, .binding = ""};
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
