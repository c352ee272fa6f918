/* kmpcheck fuzz: runs an engine on a harness around the subject, and reports. */
#include "check/languages/language.h"
#include "cli/commands.h"

#include <inttypes.h>
#include <stdio.h>

/* Whether a run without a finding says anything. */
static bool is_conclusive(const FuzzSettings *settings, const FuzzResult *result)
{
    if (result->met_a_limit)
        return refuse(
            "%s stopped at its limit of time or memory, on an input that shows no fault by itself",
            engine_names[settings->engine]);
    if (!result->input && result->pairs == 0)
        return refuse("no fuzz input had the lengths claimed; use `kmpcheck verify`");
    return true;
}

static int conclude(const Options *options, const Search *search, const FuzzResult *result,
                    const Finding *finding)
{
    const char *effort =
        kept("%s, in %" PRIu64 " runs", engine_names[options->fuzz.engine], result->runs);
    if (finding->calls.count) {
        Report report = report_finding(&options->report, search, finding, effort);
        print_report(search, finding, &report);
        fputs(offer_reproducer(&options->report, search, finding, &report), stdout);
        fputs(report.replay, stdout);
        return report.unsaved ? EXIT_CANNOT_CHECK : EXIT_FAULT;
    }
    if (!is_conclusive(&options->fuzz, result))
        return EXIT_CANNOT_CHECK;
    print_headline(!result->input, "", search, "");
    print_binding(search);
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

static Finding replay_failure(const Setup *setup, const FuzzSettings *settings,
                              const FuzzResult *result)
{
    Finding finding = replay_input(setup, settings, result->input);
    /* To run a long, slow input again after each of the others would take minutes. */
    bool is_slow = result->met_a_limit && holds_a_recipe(settings, result->input);
    if (finding.kind != NO_FINDING || is_slow)
        return finding;
    return replay_after_others(setup, settings, result->input);
}

static Finding fuzz_and_replay(Search *search, const FuzzSettings *settings, FuzzResult *result)
{
    Setup setup = setup_of(search);
    if (!run_engine(settings, result))
        return (Finding){0};
    if (!result->input)
        return replay_corpus(&setup, settings);
    Finding finding = replay_failure(&setup, settings, result);
    /* The fault may show under no other compiler. */
    if (finding.kind == NO_FINDING &&
        build_other(&search->program, BY_ENGINES_COMPILER, &setup.claims, &search->program))
        finding = replay_failure(&setup, settings, result);
    /* An engine takes a refused allocation for a crash. */
    result->met_a_limit =
        result->met_a_limit || finding.kind == TOO_BIG || finding.kind == TOO_SLOW;
    return finding;
}

int command_fuzz(Options *options)
{
    check_outputs(options);
    take_subject_operand(options, "fuzz");
    FuzzSettings *settings = &options->fuzz;
    Search search;
    options->subject.is_for_fuzzer = true;
    if (!open_search(&options->subject, &search))
        return EXIT_CANNOT_CHECK;
    Setup setup = setup_of(&search);
    if (!build_harness(&setup, settings))
        return EXIT_CANNOT_CHECK;
    FuzzResult result;
    Finding finding = fuzz_and_replay(&search, settings, &result);
    /* A right search may need hours or gigabytes for a long case. */
    if (!finding.calls.count && result.met_a_limit && !refusal() &&
        holds_a_recipe(settings, result.input)) {
        settings->without_recipes = true;
        finding = fuzz_and_replay(&search, settings, &result);
    }
    return refusal() ? EXIT_CANNOT_CHECK : conclude(options, &search, &result, &finding);
}
