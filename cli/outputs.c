/* What --save and --junit may write to. */
#include "cli/options.h"

#include "base/fatal.h"
#include "base/system/output.h"
#include "check/report/report.h"
#include "oracle/vectors/vectors.h"

#include <string.h>

static bool is_among(const char *path, const Words *names)
{
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->list[i];
        if (is_same_file(path, strcmp(name, "-") == 0 ? "/dev/stdin" : name))
            return true;
    }
    return false;
}

static const char *clash(const Options *options, const char *path, bool stream)
{
    if (is_among(path, &options->operands) || is_among(path, &options->subject.flags) ||
        (options->subject.name && is_same_file(path, options->subject.name)))
        return "it is an input of this run";
    if (stream)
        return NULL;
    if (options->report.save && options->junit &&
        is_same_file(options->report.save, options->junit))
        return "--save and --junit both lead to it";
    if (is_same_file(path, "/dev/stdout") || is_same_file(path, "/dev/stderr"))
        return "what this run prints goes there too";
    return NULL;
}

static void check_output(const Options *options, const char *path, bool saving)
{
    if (!*path || (saving && strcmp(path, "-") == 0))
        die("--%s needs a file name", saving ? "save" : "junit");
    Output output;
    Problem problem;
    const char *cause = output_open(&output, path, OUTPUT_INSPECT);
    cause = cause ? cause : clash(options, path, output.stream);
    if (!cause && saving && !vector_file_is_extensible(&output.content, &problem))
        cause = problem.message;
    if (!cause && !saving && !junit_may_replace(&output.content))
        cause = "it holds something else, and is left as it is\n"
                "The word after --junit names the report, as in --junit report.xml.";
    output_close(&output);
    if (cause)
        die("cannot %s to %s: %s", saving ? "save" : "write a JUnit report", path, cause);
}

void check_outputs(const Options *options)
{
    if (options->report.save)
        check_output(options, options->report.save, true);
    if (options->junit)
        check_output(options, options->junit, false);
}
