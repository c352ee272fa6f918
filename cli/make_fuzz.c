/* The program behind `make fuzz`: every harness under each engine, a report of each finding, and a
 * closing table. It has each part built only when that is needed, so that fuzzing starts early.
 *
 * Usage: make_fuzz MAKE_COMMAND ENGINES HARNESSES SECONDS JOBS SEED */
#include "cli/make_fuzz.h"

#include "base/fatal.h"
#include "base/parse.h"
#include "base/system/process.h"
#include "base/system/terminal.h"
#include "cli/commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *make; /* shell words */
    Words harnesses;
    FuzzSettings fuzz; /* what all runs have in common */
    uint64_t seconds_left, shares_left;
    Buffer table;
    uint64_t pairs;
    Words failed; /* harnesses */
    bool has_learned;
} Campaign;

/* The others read files: their input is no pattern and text, and they reach nothing in impl/. */
static bool tests_searches(const char *harness)
{
    return !is_listed(harness, "vectors readers");
}

/* The time goes where there is most to find, and to the engine that runs more inputs in it. */
static uint64_t share_of(Engine engine, const char *harness)
{
    uint64_t share = is_listed(harness, "invariants vectors") ? 2 : 1;
    if (is_listed(harness, "search long"))
        share = 7;
    return share * (engine == LIBFUZZER ? 2 : 1);
}

static Words make_command(const Campaign *plan)
{
    Words command = words_of("sh -c");
    words_add(&command, "%s \"$@\"", plan->make);
    words_add(&command, "sh");
    return command;
}

static bool run_in_view(const Words *command)
{
    int status = -1;
    wait_for(spawn(command, NULL, (int[CHILD_FILES]){0, STDOUT_FILENO, STDERR_FILENO}), -1,
             &status);
    die_if_refused();
    return status == 0;
}

static bool build(const Campaign *plan, const char *folder, const Words *names)
{
    Words command = make_command(plan);
    for (size_t i = 0; i < names->count; i++)
        words_add(&command, "%s/%s", folder, names->list[i]);
    return run_in_view(&command);
}

static bool report_culprit(const Campaign *plan, const FuzzSettings *settings, const char *input)
{
    Words programs = words_of("fuzz_report kmpcheck");
    if (!build(plan, "build/asan", &programs))
        return false;
    Words command = words_of("build/asan/fuzz_report");
    words_add(&command, "%s", engine_names[settings->engine]);
    words_add(&command, "%s", settings->label);
    words_add(&command, "%s", input);
    return run_in_view(&command);
}

static void report_result(const Campaign *plan, const FuzzSettings *settings,
                          const FuzzResult *result)
{
    fprintf(stderr, "An input fails: %s\n", result->input);
    if (tests_searches(settings->label) && report_culprit(plan, settings, result->input))
        return;
    print_status(false);
    print_line(" the %s harness under %s", settings->label, engine_names[settings->engine]);
    Buffer replay = {0};
    buffer_print_word(&replay, settings->harness);
    buffer_print_word(&replay, result->input);
    print_line("  replay    %s", (char *)buffer_keep(&replay));
    print_engine_log(result);
}

static unsigned take_seconds(Campaign *plan, uint64_t share)
{
    uint64_t seconds = (plan->seconds_left * share + plan->shares_left / 2) / plan->shares_left;
    plan->shares_left -= share;
    plan->seconds_left -= seconds;
    return seconds ? (unsigned)seconds : 1;
}

static void learn_sizes(Campaign *plan)
{
    if (plan->has_learned)
        return;
    plan->has_learned = true;
    fprintf(stderr, "Learning the sizes at which the searches change their paths\n");
    Words program = words_of("fuzz_seeds");
    Words command = words_of("build/release/fuzz_seeds");
    if (!build(plan, "build/release", &program) || !run_in_view(&command))
        die("the sizes could not be learned");
}

static void fuzz(Campaign *plan, Engine engine, const char *harness)
{
    FuzzSettings settings = plan->fuzz;
    settings.engine = engine;
    settings.seconds = take_seconds(plan, share_of(engine, harness));
    settings.label = harness;
    settings.harness = kept("build/%s/%s", engine_names[engine], harness);
    settings.corpus = kept(CORPUS_FOLDER, harness);
    settings.scratch = kept(FUZZ_FOLDER "/%s-%s", engine_names[engine], harness);
    make_folder(settings.corpus);
    corpus_add_folder(settings.corpus, kept("corpus/seeds/%s", harness), "");
    if (strcmp(harness, "long") == 0)
        learn_sizes(plan);
    fprintf(stderr, "Fuzzing %s under %s for %u s\n", harness, engine_names[engine],
            settings.seconds);
    FuzzResult result;
    run_engine(&settings, &result);
    die_if_refused();
    if (result.input) {
        words_add(&plan->failed, "%s", harness);
        report_result(plan, &settings, &result);
    } else if (result.pairs == 0 && tests_searches(harness)) {
        die("the %s harness judged no case under %s", harness, engine_names[engine]);
    }
    flush_output();
    buffer_print(&plan->table, "%-10s %-10s %10" PRIu64 " %9d\n", harness, engine_names[engine],
                 result.runs, result.input != NULL);
    plan->pairs += result.pairs;
}

/* The corpus of a harness that failed may hold an input that ends the measuring. */
static const char *measure_coverage(const Campaign *plan)
{
    Buffer targets = {0};
    EACH_WORD (harness, &plan->harnesses)
        if (!words_contain(&plan->failed, harness) && tests_searches(harness))
            buffer_print(&targets, " %s", harness);
    if (targets.size == 0)
        return "not measured, since no harness of impl/ ran to its end";
    const char *measured = buffer_keep(&targets);
    Words command = make_command(plan);
    words_add(&command, "fuzz-coverage");
    words_add(&command, "FUZZ_TARGETS=%s", measured);
    Captured make = run_captured(&command, NULL);
    const char *said = kept("%.*s", (int)larger(strlen(make.output), 1) - 1, make.output);
    if (!make.succeeded || !strchr(said, '\n'))
        return kept("not measured:\n%s", said);
    return kept("%s%s%s", strrchr(said, '\n') + 1, plan->failed.count ? ", by:" : "",
                plan->failed.count ? measured : "");
}

static void conclude(Campaign *plan)
{
    fprintf(stderr, "Measuring coverage, and building kmpcheck\n");
    const char *coverage = measure_coverage(plan);
    Words program = words_of("kmpcheck");
    bool built = build(plan, "build", &program);
    printf("\n%-10s %-10s %10s %9s\n%s", "target", "engine", "runs", "findings",
           buffer_text(&plan->table));
    printf("%-10s %" PRIu64 " pairs of an implementation and an input\n", "judged", plan->pairs);
    printf("%-10s %s\n", "impl/", coverage);
    flush_output();
    if (!built)
        die("build/kmpcheck does not build");
}

int main(int argc, char **argv)
{
    if (argc != 7)
        die("this program is for `make fuzz` to run");
    static Campaign plan;
    Words names = words_of(argv[2]);
    plan.make = argv[1];
    plan.harnesses = words_of(argv[3]);
    plan.seconds_left = parse_number("FUZZ_SECONDS", argv[4], 1, INT32_MAX);
    plan.fuzz.jobs = (unsigned)parse_number("JOBS", argv[5], 1, MOST_JOBS);
    plan.fuzz.seed = parse_number("FUZZ_SEED", argv[6], 0, UINT32_MAX);
    if (names.count == 0 || plan.harnesses.count == 0)
        die("no engine or no harness is named, so nothing would be checked");
    Engine *engines = keep(allocate(names.count, sizeof *engines));
    for (size_t e = 0; e < names.count; e++) {
        engines[e] = (Engine)parse_choice("ENGINE", names.list[e], engine_names, 2);
        EACH_WORD (harness, &plan.harnesses)
            plan.shares_left += share_of(engines[e], harness);
    }

    die_if_refused();
    make_folder(FUZZ_FOLDER);
    remove_tree(REPORTED_FOLDER);
    make_folder(REPORTED_FOLDER);
    for (const Engine *engine = engines; engine < engines + names.count; engine++) {
        fprintf(stderr, "Building the harnesses for %s\n", engine_names[*engine]);
        if (!build(&plan, kept("build/%s", engine_names[*engine]), &plan.harnesses))
            die("the harnesses do not build");
        EACH_WORD (harness, &plan.harnesses)
            fuzz(&plan, *engine, harness);
    }
    conclude(&plan);
    return plan.failed.count ? EXIT_FAULT : 0;
}
