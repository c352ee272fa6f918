/* kmpcheck fuzz: runs an engine on a harness around the subject, and reports. */
#include "check/subject/sources.h"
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
    print_headline(!result->input, "", subject);
    print_binding(subject);
    print_field(result->input ? "found by" : "no fault", effort);
    if (result->input) {
        print_field("note", "the input passes when it is replayed, so the fault may need earlier "
                            "calls; `kmpcheck verify` can isolate those. The engine said:");
        print_engine_log(result->cause, result->log_tail);
    }
    return result->input ? EXIT_FAULT : 0;
}

int command_fuzz(Options *options)
{
    check_outputs(options);
    take_subject_operand(options, "fuzz");
    Subject subject = subject_open(&options->subject);
    FuzzSettings *settings = &options->fuzz;
    build_harness(&subject, settings);
    FuzzResult result = run_engine(settings);
    Finding finding = replay_inputs(&subject, settings, &result);
    /* Both engines build with clang, and the fault may show under no other compiler. */
    if (result.input && !finding.calls.count && rebuild_with_clang(&subject))
        finding = replay_inputs(&subject, settings, &result);
    int status = conclude(options, &subject, &result, &finding);

    calls_free(&finding.calls);
    fuzz_result_free(&result);
    fuzz_settings_free(settings);
    subject_free(&subject);
    return status;
}
