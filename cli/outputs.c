/* What --save, --junit, --sarif and --repro may write to. */
#include "cli/options.h"

#include "base/fatal.h"
#include "base/system/output.h"
#include "check/report/outcome.h"
#include "check/repro/repro.h"
#include "oracle/vectors/vectors.h"

#include <string.h>

typedef struct {
    const char *option, *path;
    const char *action, *example;
    bool (*may_replace)(Buffer *content); /* NULL for a vector file, which is added to */
} Destination;

static bool is_among(const char *path, const Words *names)
{
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->list[i];
        if (is_same_file(path, strcmp(name, "-") == 0 ? "/dev/stdin" : name))
            return true;
    }
    return false;
}

static bool is_input(const Options *options, const char *path)
{
    return is_among(path, &options->operands) || is_among(path, &options->subject.flags) ||
           (options->subject.name && is_same_file(path, options->subject.name));
}

static const char *clash(const Destination *own, const Destination *all, size_t count)
{
    for (const Destination *other = all; other < all + count; other++)
        if (other != own && other->path && is_same_file(own->path, other->path))
            return kept("--%s and --%s both lead to it", own->option, other->option);
    if (is_same_file(own->path, "/dev/stdout") || is_same_file(own->path, "/dev/stderr"))
        return "what this run prints goes there too";
    return NULL;
}

static const char *obstacle_in(const Destination *own, Buffer *content)
{
    Problem problem;
    if (!own->may_replace)
        return vector_file_is_extensible(content, &problem) ? NULL : kept("%s", problem.message);
    if (own->may_replace(content))
        return NULL;
    return kept("it holds something else, and is left as it is\n"
                "The word after --%s names the report, as in --%s %s.",
                own->option, own->option, own->example);
}

static void check_repro_folder(const char *folder)
{
    if (folder && !*folder)
        die("--repro needs a folder's name");
    const char *cause = folder ? obstacle_to_folder(folder) : NULL;
    if (cause)
        die("cannot write programs to %s: %s", folder, cause);
}

void check_outputs(const Options *options)
{
    check_repro_folder(options->report.repro);
    const Destination all[] = {
        {"save", options->report.save, .action = "save"},
        {"junit", options->junit, "write a JUnit report", "report.xml", junit_may_replace},
        {"sarif", options->sarif, "write a SARIF report", "report.sarif", sarif_may_replace}};
    for (const Destination *own = all; own < all + COUNT_OF(all); own++) {
        if (!own->path)
            continue;
        if (!*own->path || (!own->may_replace && strcmp(own->path, "-") == 0))
            die("--%s needs a file name", own->option);
        Output output;
        const char *cause = output_open(&output, own->path, OUTPUT_INSPECT);
        if (!cause && is_input(options, own->path))
            cause = "it is an input of this run";
        if (!cause && !output.stream)
            cause = clash(own, all, COUNT_OF(all));
        if (!cause)
            cause = obstacle_in(own, &output.content);
        output_close(&output);
        if (cause)
            die("cannot %s to %s: %s", own->action, own->path, cause);
    }
}
