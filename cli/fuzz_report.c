/* For `make fuzz`: finds the implementation that an input breaks, shrinks the case, and reports. It
 * is built with the sanitizers, so that it sees what the harness saw. Exits with 0 if it has reported.
 *
 * Usage: fuzz_report ENGINE HARNESS INPUT */
#include "base/fatal.h"
#include "base/system/terminal.h"
#include "check/engines/engines.h"
#include "check/languages/language.h"
#include "check/report/report.h"
#include "check/supervise/shared_state.h"
#include "cli/make_fuzz.h"
#include "cli/spec_forms.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Says how every implementation fares on the shrunk case. */
static void print_roll_call(const Finding *finding)
{
    Words right = {0};
    Words wrong = {0};
    size_t count;
    const Search *builtins = open_builtins(&count);
    Runner *runner = runner_open(&builtins->program);
    for (const Search *each = builtins; each < builtins + count; each++) {
        Setup setup = setup_of(each);
        bool is_right =
            rerun(&(Recheck){runner, .setup = &setup}, &finding->calls).kind == NO_FINDING;
        words_add(is_right ? &right : &wrong, "%s", each->program.name);
    }
    runner->close(runner);
    die_if_refused();
    print_field("right", words_joined(&right, ", "));
    print_field("disagree", words_joined(&wrong, ", "));
}

/* Several harnesses mostly meet the same fault. */
static bool is_new(const Search *search, const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    char *mark = kept(REPORTED_FOLDER "/%s-%d-%" PRIx64 "-%" PRIx64, search->program.name,
                      finding->kind, fingerprint(c->pattern.data, c->pattern.size),
                      fingerprint(c->text.data, c->text.size));
    bool unseen = access(mark, F_OK) != 0;
    write_file(mark, "", 0);
    return unseen;
}

static void print_finding(const Search *search, const Finding *finding, const char *engine,
                          const char *harness)
{
    if (!is_new(search, finding)) {
        print_line("The same %s in %s as above.", kind_name(finding->kind), search->program.name);
        return;
    }
    ReportSettings settings = {"build/asan/kmpcheck", FUZZ_FOLDER "/findings.json",
                               .print_replay_arguments = print_replay_arguments};
    Report report =
        report_finding(&settings, search, finding, kept("%s on the %s harness", engine, harness));
    print_report(search, finding, &report);
    fputs(report.replay, stdout);
    print_roll_call(finding);
}

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    if (argc != 4)
        die("this program is for `make fuzz` to run");
    const char *harness = argv[2];
    FuzzSettings settings = {.format = strcmp(harness, "long") == 0 ? RECIPE_FORMAT : FIRST_FORMAT,
                             .corpus = kept(CORPUS_FOLDER, harness)};
    size_t count;
    const Search *builtins = open_builtins(&count);
    /* First the input alone on each, and then after others. */
    for (size_t turn = 0; turn < 2 * count; turn++) {
        const Search *search = &builtins[turn < count ? turn : turn - count];
        Setup setup = setup_of(search);
        Finding finding =
            (turn < count ? replay_input : replay_after_others)(&setup, &settings, argv[3]);
        die_if_refused();
        if (!finding.calls.count)
            continue;
        print_finding(search, &finding, argv[1], harness);
        flush_output();
        return 0;
    }
    return 1;
}
