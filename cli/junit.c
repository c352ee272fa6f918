#include "junit.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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

void junit_add(JUnit *junit, const char *group, const char *name, double seconds, TestStatus status,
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
    print_attribute(out, "name", name);
    buffer_print(out, " time=\"%.3f\">", seconds);
    if (status != TEST_PASSED || *body) {
        buffer_print(out, "<%s", elements[status]);
        if (status != TEST_PASSED)
            print_attribute(out, "message", message);
        buffer_print(out, ">");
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
                 "  <testsuite name=\"kmpcheck\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\""
                 " skipped=\"%zu\" time=\"%.3f\">\n%s  </testsuite>\n</testsuites>\n",
                 counts[TEST_PASSED] + counts[TEST_FAILED] + counts[TEST_SKIPPED] +
                     counts[TEST_ERROR],
                 counts[TEST_FAILED], counts[TEST_ERROR], counts[TEST_SKIPPED], junit->seconds,
                 buffer_text(&junit->cases));
    if (!write_file(junit->path, xml.data, xml.size))
        die("cannot write %s: %s", junit->path, strerror(errno));
    buffer_free(&xml);
    buffer_free(&junit->cases);
}

JUnit junit_begin(const char *path)
{
    struct stat status;
    bool is_stream =
        path && stat(path, &status) == 0 && (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode));
    JUnit unfinished = {.path = is_stream ? NULL : path};
    junit_add(&unfinished, "kmpcheck", "run", 0, TEST_ERROR, "the check did not finish", "");
    junit_write(&unfinished);
    return (JUnit){.path = path};
}
