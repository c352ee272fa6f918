/* For `make fuzz`: finds the implementation that an input breaks, shrinks the case, and reports. It
 * is built with the sanitizers, so that it sees what the harness saw. Exits with 0 if it has reported.
 *
 * Usage: fuzz_report ENGINE HARNESS INPUT */
#include "base/fatal.h"
#include "base/system/process.h"
#include "base/system/terminal.h"
#include "check/supervise/shared_state.h"
#include "cli/commands.h"
#include "cli/make_fuzz.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Says how every implementation fares on the shrunk case. */
static void print_roll_call(const Finding *finding)
{
    Buffer lists[2] = {{0}};
    Subject subject = *finding->subject;
    Runner *runner = runner_open(&subject);
    for (size_t index = 0; builtin_at(index, &subject); index++) {
        Buffer *list =
            &lists[rerun(&(Recheck){.runner = runner}, &finding->calls).kind != NO_FINDING];
        buffer_print(list, "%s%s", list->size ? ", " : "", subject.name);
    }
    runner->close(runner);
    print_field("right", buffer_text(&lists[0]));
    print_field("disagree", buffer_text(&lists[1]));
    buffer_free(&lists[0]);
    buffer_free(&lists[1]);
}

/* Several harnesses mostly meet the same fault. */
static bool is_new(const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    char *mark = format(REPORTED_FOLDER "/%s-%d-%" PRIx64 "-%" PRIx64, finding->subject->name,
                        finding->kind, fingerprint(c->pattern.data, c->pattern.size),
                        fingerprint(c->text.data, c->text.size));
    bool unseen = access(mark, F_OK) != 0;
    write_file(mark, "", 0);
    free(mark);
    return unseen;
}

static void print_finding(const Finding *finding, const char *engine, const char *harness)
{
    if (!is_new(finding)) {
        print_line("The same %s in %s as above.", kind_name(finding->kind), finding->subject->name);
        return;
    }
    ReportSettings settings = {"build/asan/kmpcheck", FUZZ_FOLDER "/findings.json"};
    Report report = report_finding(&settings, &(Spec){.claims = {NO_LIMITS}}, finding,
                                   kept("%s on the %s harness", engine, harness));
    print_report(finding, &report);
    print_roll_call(finding);
    report_free(&report);
}

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    if (argc != 4)
        die("this program is for `make fuzz` to run");
    const char *harness = argv[2];
    FuzzSettings settings = {.format = strcmp(harness, "long") == 0 ? RECIPE_FORMAT : FIRST_FORMAT,
                             .corpus = kept(CORPUS_FOLDER, harness)};
    Finding finding = {0};
    Subject subject;
    for (int turn = 0; turn < 2; turn++)
        for (size_t index = 0; !finding.calls.count && builtin_at(index, &subject); index++)
            finding = (turn ? replay_after_others : replay_input)(&subject, &settings, argv[3]);
    if (!finding.calls.count)
        return 1;
    print_finding(&finding, argv[1], harness);
    calls_free(&finding.calls);
    flush_output();
    return 0;
}
