/* kmpcheck verify: runs the stages, and reports each fault as it is found. */
#include "base/system/terminal.h"
#include "check/languages/language.h"
#include "check/report/verdict.h"
#include "cli/commands.h"
#include "cli/spec_forms.h"

#include <stdio.h>

typedef struct {
    VerifyListener listener;
    const Options *options;
    Verdict verdict;
} Reporter;

static void report(VerifyListener *self, const StageFinding *found)
{
    Reporter *reporter = (Reporter *)self;
    Verdict *v = &reporter->verdict;
    size_t index = v->result.finding_count - 1;
    v->reports[index] = report_finding(&reporter->options->report, &v->search, &found->finding,
                                       kept("stage %s", found->stage->name));
    if (reporter->options->json)
        return;
    progress_clear();
    fputs(index ? "\n" : "", stdout);
    print_report(&v->search, &found->finding, &v->reports[index]);
    fflush(stdout);
}

static int conclude(const Options *options, const Verdict *v, JUnit *junit)
{
    if (options->json) {
        cJSON *json = verdict_json(v);
        cJSON_AddItemToObject(json, "spec", spec_json(v->search.told));
        print_json(json);
    } else {
        verdict_print(v, options->verbose);
    }
    if (options->report.save && verdict_fails_as_quadratic(v))
        fputs("kmpcheck: nothing was saved of its growth, since a vector records answers and not "
              "time\n",
              stderr);
    verdict_write_junit(v, junit);
    for (size_t i = 0; i < v->result.finding_count; i++)
        if (v->reports[i].unsaved)
            return EXIT_CANNOT_CHECK;
    return verdict_passes(v) ? 0 : EXIT_FAULT;
}

int command_verify(Options *options)
{
    double began = seconds_now();
    check_outputs(options);
    take_subject_operand(options, "verify");
    const VerifySettings *settings = &options->verify;
    JUnit junit = junit_begin(options->junit, settings->shard, settings->shards);
    Reporter *reporter = keep(allocate(1, sizeof *reporter));
    *reporter = (Reporter){{report}, options, .verdict.settings = settings};
    Verdict *v = &reporter->verdict;
    if (refusal() || !open_search(&options->subject, &v->search))
        return EXIT_CANNOT_CHECK;
    Setup setup = setup_of(&v->search);
    if (!verify(&setup, settings, &reporter->listener, &v->result))
        return EXIT_CANNOT_CHECK;
    v->seconds = seconds_now() - began;
    return conclude(options, v, &junit);
}
