/* The program behind `make fuzz`: every harness under each engine, a report of each finding, and a
 * closing table. It is built with the sanitizers, so that it sees what the harnesses saw.
 *
 * Usage: make_fuzz BUILD_FOLDER SEEDS_FOLDER ENGINES HARNESSES SECONDS JOBS SEED */
#include "base/system/process.h"
#include "base/system/terminal.h"
#include "check/supervise/shared_state.h"
#include "cli/commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *build, *seeds;
    ReportSettings report;
    FuzzSettings fuzz; /* what all runs have in common */
    Buffer table;
} Plan;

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

static bool report_culprit(const Plan *plan, const FuzzSettings *settings, const FuzzResult *result)
{
    char *origin = format("%s on the %s harness", engine_names[settings->engine], settings->label);
    bool found = false;
    Subject subject;
    for (size_t index = 0; !found && builtin_at(index, &subject); index++) {
        Finding finding = replay_inputs(&subject, settings, result);
        if ((found = finding.calls.count)) {
            SubjectSettings given = {.claims = {NO_LIMITS}};
            Report report = report_finding(&plan->report, &given, &finding, origin);
            print_report(&finding, &report);
            print_roll_call(&finding);
            report_free(&report);
        }
        calls_free(&finding.calls);
    }
    free(origin);
    return found;
}

static void report_result(const Plan *plan, const FuzzSettings *settings, const FuzzResult *result)
{
    /* The vector reader's input is a file, not a pattern and a text. */
    if (strcmp(settings->label, "vectors") != 0 && report_culprit(plan, settings, result))
        return;
    print_status(false);
    print_line(" the %s harness under %s", settings->label, engine_names[settings->engine]);
    Buffer replay = {0};
    buffer_print_word(&replay, settings->harness);
    buffer_print_word(&replay, result->input);
    print_line("  replay    %s", buffer_text(&replay));
    print_engine_log(result->cause, result->log_tail);
    buffer_free(&replay);
}

/* Returns whether nothing was found. */
static bool fuzz(Plan *plan, Engine engine, const char *harness, unsigned seconds)
{
    FuzzSettings settings = plan->fuzz;
    settings.engine = engine;
    settings.seconds = seconds;
    settings.label = harness;
    settings.harness = format("%s/%s/%s", plan->build, engine_names[engine], harness);
    settings.corpus = format("%s/fuzz/corpus-%s", plan->build, harness);
    settings.scratch = format("%s/fuzz/%s-%s", plan->build, engine_names[engine], harness);
    char *seeds = format("%s/%s", plan->seeds, harness);
    make_folder(settings.corpus);
    corpus_add_folder(settings.corpus, seeds, "");
    free(seeds);
    fprintf(stderr, "Fuzzing %s under %s for %u s\n", harness, engine_names[engine], seconds);
    FuzzResult result = run_engine(&settings);
    bool clean = !result.input;
    if (!clean)
        report_result(plan, &settings, &result);
    flush_output();
    buffer_print(&plan->table, "%-9s %-10s %10" PRIu64 " %9d\n", harness, engine_names[engine],
                 result.runs, !clean);
    fuzz_result_free(&result);
    fuzz_settings_free(&settings);
    return clean;
}

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    if (argc != 8)
        die("this program is for `make fuzz` to run");
    Words engines = {0};
    Words harnesses = {0};
    words_add_each(&engines, argv[3]);
    words_add_each(&harnesses, argv[4]);
    uint64_t seconds = parse_number("FUZZ_SECONDS", argv[5], 1, INT32_MAX);
    char *program = format("%s/asan/kmpcheck", argv[1]);
    char *folder = format("%s/fuzz", argv[1]);
    char *findings = format("%s/findings.json", folder);
    Plan plan = {argv[1],
                 argv[2],
                 {program, findings},
                 .fuzz = {.jobs = (unsigned)parse_number("JOBS", argv[6], 1, 128),
                          .seed = parse_number("FUZZ_SEED", argv[7], 0, UINT32_MAX)}};
    make_folder(folder);
    size_t left = words_count(&engines) * words_count(&harnesses);
    if (left == 0)
        die("no engine or no harness is named, so nothing would be checked");

    bool clean = true;
    for (size_t e = 0; e < words_count(&engines); e++) {
        Engine engine = (Engine)parse_choice("ENGINE", words_list(&engines)[e], engine_names, 2);
        /* A finding would only be found again by the next harness. */
        bool going = true;
        for (size_t t = 0; t < words_count(&harnesses); t++, left--) {
            const char *harness = words_list(&harnesses)[t];
            uint64_t share = larger((size_t)((seconds + left - 1) / left), 1);
            seconds -= seconds < share ? seconds : share;
            if (going)
                going = fuzz(&plan, engine, harness, (unsigned)share);
            else
                buffer_print(&plan.table, "%-9s %-10s %10s %9s\n", harness, engine_names[engine],
                             "not run", "-");
        }
        clean = clean && going;
    }
    printf("\n%-9s %-10s %10s %9s\n%s", "target", "engine", "runs", "findings",
           buffer_text(&plan.table));
    flush_output();
    buffer_free(&plan.table);
    words_free(&engines);
    words_free(&harnesses);
    free(program);
    free(folder);
    free(findings);
    return clean ? 0 : EXIT_FAULT;
}
