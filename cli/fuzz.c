/* kmpcheck fuzz: runs an engine on a harness around the subject, and reports. */
#include "base/fatal.h"
#include "check/languages/c/build/sources.h"
#include "cli/commands.h"

#include <inttypes.h>

static int conclude(const Options *options, const Subject *subject, const FuzzResult *result,
                    const Finding *finding)
{
    char effort[64];
    DESCRIBE(effort, "%s, in %" PRIu64 " runs", engine_names[options->fuzz.engine], result->runs);
    if (finding->calls.count) {
        Report report = report_finding(&options->report, &options->subject, finding, effort);
        print_report(finding, &report);
        report_free(&report);
        return report.unsaved ? EXIT_CANNOT_CHECK : EXIT_FAULT;
    }
    if (result->met_a_limit)
        die("%s stopped at its limit of time or memory, on an input that shows no fault by itself",
            engine_names[options->fuzz.engine]);
    if (!result->input && result->pairs == 0)
        die("no fuzz input had the lengths claimed; use `kmpcheck verify`");
    print_headline(!result->input, "", subject, "");
    print_binding(subject);
    print_allowed(subject);
    print_field(result->input ? "found by" : "no fault", effort);
    if (options->fuzz.without_recipes)
        print_field("note", "long inputs were left out, after one took too much time or memory; "
                            "a hang that needs one would look the same");
    if (result->input) {
        print_field("note", "the input passes when it is replayed, so the fault may need earlier "
                            "calls; `kmpcheck verify` can isolate those. The engine said:");
        print_engine_log(result);
    }
    return result->input ? EXIT_FAULT : 0;
}

static Finding replay_failure(const Subject *subject, const FuzzSettings *settings,
                              const char *input)
{
    Finding finding = replay_input(subject, settings, input);
    return finding.kind == NO_FINDING ? replay_after_others(subject, settings, input) : finding;
}

static Finding fuzz_and_replay(Subject *subject, const FuzzSettings *settings, FuzzResult *result)
{
    *result = run_engine(settings);
    if (!result->input)
        return replay_corpus(subject, settings);
    Finding finding = replay_failure(subject, settings, result->input);
    /* Both engines build with clang, and the fault may show under no other compiler. */
    if (finding.kind == NO_FINDING && rebuild_with_clang(subject))
        finding = replay_failure(subject, settings, result->input);
    /* An engine takes a refused allocation for a crash. */
    result->met_a_limit =
        result->met_a_limit || finding.kind == TOO_BIG || finding.kind == TOO_SLOW;
    return finding;
}

int command_fuzz(Options *options)
{
    check_outputs(options);
    take_subject_operand(options, "fuzz");
    Subject subject = subject_open(&options->subject);
    FuzzSettings *settings = &options->fuzz;
    build_harness(&subject, settings);
    FuzzResult result;
    Finding finding = fuzz_and_replay(&subject, settings, &result);
    /* A right search may need hours or gigabytes for a long case. */
    if (!finding.calls.count && result.met_a_limit && holds_a_recipe(settings, result.input)) {
        settings->without_recipes = true;
        fuzz_result_free(&result);
        finding = fuzz_and_replay(&subject, settings, &result);
    }
    int status = conclude(options, &subject, &result, &finding);

    calls_free(&finding.calls);
    fuzz_result_free(&result);
    fuzz_settings_free(settings);
    subject_free(&subject);
    return status;
}
