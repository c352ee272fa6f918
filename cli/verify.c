/* kmpcheck verify: runs the stages, and reports each fault as it is found. */
#include "base/system/terminal.h"
#include "check/report/verdict.h"
#include "cli/commands.h"

#include <stdio.h>

typedef struct {
    const Options *options;
    Verdict verdict;
} Run;

static void report(void *listener, const StageFinding *found)
{
    Run *run = listener;
    const Options *options = run->options;
    size_t index = run->verdict.result.finding_count - 1;
    Report *made = &run->verdict.reports[index];
    *made = report_finding(&options->report, &options->subject, &found->finding,
                           kept("stage %s", found->stage->name));
    if (options->json)
        return;
    progress_clear();
    fputs(index ? "\n" : "", stdout);
    print_report(&found->finding, made);
    flush_output();
}

int command_verify(Options *options)
{
    double began = seconds_now();
    check_outputs(options);
    take_subject_operand(options, "verify");
    VerifySettings *settings = &options->verify;
    JUnit junit = junit_begin(options->junit, settings->shard, settings->shards);
    Run run = {options, {&options->subject, settings, .subject = subject_open(&options->subject)}};
    Verdict *v = &run.verdict;
    settings->found = report;
    settings->listener = &run;
    verify_subject(&v->subject, settings, &v->result);
    v->seconds = seconds_now() - began;
    if (options->json)
        print_json(verdict_json(v));
    else
        verdict_print(v, options->verbose);
    if (options->report.save && verdict_fails_as_quadratic(v))
        fputs("kmpcheck: nothing was saved of its growth, since a vector records answers and not "
              "time\n",
              stderr);
    verdict_write_junit(v, &junit);

    int status = verdict_passes(v) ? 0 : EXIT_FAULT;
    for (size_t i = 0; i < v->result.finding_count; i++) {
        status = v->reports[i].unsaved ? EXIT_CANNOT_CHECK : status;
        report_free(&v->reports[i]);
    }
    verify_result_free(&v->result);
    subject_free(&v->subject);
    return status;
}
