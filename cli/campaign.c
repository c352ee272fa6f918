/* The program behind `make fuzz`: every harness under each engine, a report of each finding, and a
 * closing table. It is built with the sanitizers, so that it sees what the harnesses saw.
 *
 * Usage: campaign BUILD_FOLDER SEEDS_FOLDER ENGINES TARGETS SECONDS JOBS SEED */
#include "commands.h"
#include "engine.h"
#include "report.h"
#include "terminal.h"
#include "worker.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *build, *seeds;
    Options options;
    Buffer table;
} Plan;

/* Says how every implementation fares on the shrunk case. */
static void print_roll_call(Runner *runner, const Story *story)
{
    Buffer lists[2] = {{0}};
    Subject subject;
    for (size_t index = 0; builtin_at(index, &subject); index++) {
        Target target = target_builtin(subject.name);
        runner->target = &target;
        Buffer *list = &lists[rerun(&(Examiner){.runner = runner}, story).kind != NO_FAULT];
        buffer_print(list, "%s%s", list->size ? ", " : "", subject.name);
        target_free(&target);
    }
    print_field("right", buffer_text(&lists[0]));
    print_field("disagree", buffer_text(&lists[1]));
    buffer_free(&lists[0]);
    buffer_free(&lists[1]);
}

static bool report_culprit(const Plan *plan, const Campaign *campaign, const Haul *haul)
{
    char *origin = format("%s on the %s harness", engine_names[campaign->engine], campaign->label);
    bool found = false;
    Subject subject;
    for (size_t index = 0; !found && builtin_at(index, &subject); index++) {
        Target target = target_builtin(subject.name);
        Runner *runner = runner_open(&target);
        Fault fault = examine_haul(runner, campaign, haul);
        if ((found = fault.story.count)) {
            Report report = report_fault(&plan->options, &target, &fault, origin);
            print_report(&target, &fault, &report);
            print_roll_call(runner, &fault.story);
            report_free(&report);
        }
        story_free(&fault.story);
        runner->close(runner);
        target_free(&target);
    }
    free(origin);
    return found;
}

static void report_haul(const Plan *plan, const Campaign *campaign, const Haul *haul)
{
    /* The vector reader's input is a file, not a pattern and a text. */
    if (strcmp(campaign->label, "vectors") != 0 && report_culprit(plan, campaign, haul))
        return;
    print_verdict(false);
    print_line(" the %s harness under %s", campaign->label, engine_names[campaign->engine]);
    Buffer replay = {0};
    buffer_print_word(&replay, campaign->harness);
    buffer_print_word(&replay, haul->input);
    print_line("  replay    %s", buffer_text(&replay));
    print_haul(haul);
    buffer_free(&replay);
}

/* Returns whether nothing was found. */
static bool fuzz(Plan *plan, Engine engine, const char *target, unsigned seconds)
{
    Words paths = {0};
    words_add(&paths, "%s/%s/%s", plan->build, engine_names[engine], target);
    words_add(&paths, "%s/fuzz/corpus-%s", plan->build, target);
    words_add(&paths, "%s/fuzz/%s-%s", plan->build, engine_names[engine], target);
    words_add(&paths, "%s/%s", plan->seeds, target);
    char **path = words_list(&paths);
    make_folder(path[1]);
    corpus_add_folder(path[1], path[3]);
    Campaign campaign = {engine,
                         target,
                         path[0],
                         path[1],
                         path[2],
                         .seconds = seconds,
                         .jobs = plan->options.jobs,
                         .seed = plan->options.seed};
    fprintf(stderr, "Fuzzing %s under %s for %u s\n", target, engine_names[engine], seconds);
    Haul haul = run_engine(&campaign);
    bool clean = !haul.input;
    if (!clean)
        report_haul(plan, &campaign, &haul);
    flush_output();
    buffer_print(&plan->table, "%-9s %-10s %10" PRIu64 " %9d\n", target, engine_names[engine],
                 haul.runs, !clean);
    haul_free(&haul);
    words_free(&paths);
    return clean;
}

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    if (argc != 8)
        die("this program is for `make fuzz` to run");
    Words engines = {0};
    Words targets = {0};
    words_add_each(&engines, argv[3]);
    words_add_each(&targets, argv[4]);
    uint64_t seconds = parse_number("FUZZ_SECONDS", argv[5], 1, INT32_MAX);
    char *program = format("%s/asan/kmpcheck", argv[1]);
    char *folder = format("%s/fuzz", argv[1]);
    char *findings = format("%s/findings.json", folder);
    Plan plan = {argv[1], argv[2],
                 .options = {.program = program,
                             .save = findings,
                             .claims.max_pattern = SIZE_MAX,
                             .jobs = (unsigned)parse_number("JOBS", argv[6], 1, 128),
                             .seed = parse_number("FUZZ_SEED", argv[7], 0, UINT32_MAX)}};
    make_folder(folder);
    size_t left = words_count(&engines) * words_count(&targets);
    if (left == 0)
        die("no engine or no harness is named, so nothing would be checked");

    bool clean = true;
    for (size_t e = 0; e < words_count(&engines); e++) {
        Engine engine = (Engine)parse_choice("ENGINE", words_list(&engines)[e], engine_names, 2);
        /* A finding would only be found again by the next harness. */
        bool going = true;
        for (size_t t = 0; t < words_count(&targets); t++, left--) {
            const char *target = words_list(&targets)[t];
            uint64_t share = larger((size_t)((seconds + left - 1) / left), 1);
            seconds -= seconds < share ? seconds : share;
            if (going)
                going = fuzz(&plan, engine, target, (unsigned)share);
            else
                buffer_print(&plan.table, "%-9s %-10s %10s %9s\n", target, engine_names[engine],
                             "not run", "-");
        }
        clean = clean && going;
    }
    printf("\n%-9s %-10s %10s %9s\n%s", "target", "engine", "runs", "findings",
           buffer_text(&plan.table));
    flush_output();
    buffer_free(&plan.table);
    words_free(&engines);
    words_free(&targets);
    free(program);
    free(folder);
    free(findings);
    return clean ? 0 : EXIT_FAULT;
}
