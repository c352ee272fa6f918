/* The files that reports go to. */
#include "check/report/report.h"

#include "base/system/output.h"

void write_report(const char *path, const char *text)
{
    if (!path)
        return;
    Buffer content = {0};
    buffer_print(&content, "%s", text);
    Output output;
    const char *cause = output_open(&output, path, OUTPUT_REPLACE);
    if (!cause)
        cause = output_write(&output, &content);
    if (cause)
        refuse("cannot write %s: %s", path, cause);
    output_close(&output);
    buffer_free(&content);
}

bool can_be_written_twice(const char *path)
{
    if (!path)
        return false;
    Output output;
    output_open(&output, path, OUTPUT_INSPECT);
    bool is_stream = output.stream;
    output_close(&output);
    return !is_stream;
}
