/* kmpcheck verify: runs the stages, and reports each fault as it is found. */
#include "base/system/terminal.h"
#include "check/report/verdict.h"
#include "cli/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static struct {
    const Options *options;
    Verdict verdict;
    JUnit junit;
    double began;
    pid_t process;
} run;

static int conclude(void)
{
    Verdict *v = &run.verdict;
    v->seconds = seconds_now() - run.began;
    if (run.options->json)
        print_json(verdict_json(v));
    else
        verdict_print(v, run.options->verbose);
    if (run.options->report.save && verdict_fails_as_quadratic(v))
        fputs("kmpcheck: nothing was saved of its growth, since a vector records answers and not "
              "time\n",
              stderr);
    verdict_write_junit(v, &run.junit);
    flush_output();
    for (size_t i = 0; i < v->result.finding_count; i++)
        if (v->reports[i].unsaved)
            return EXIT_CANNOT_CHECK;
    return verdict_passes(v) ? 0 : EXIT_FAULT;
}

static void report(const StageFinding *found)
{
    size_t index = run.verdict.result.finding_count - 1;
    Report *made = &run.verdict.reports[index];
    *made = report_finding(&run.options->report, &run.options->subject, &found->finding,
                           kept("stage %s", found->stage->name));
    if (!run.options->json) {
        progress_clear();
        fputs(index ? "\n" : "", stdout);
        print_report(&found->finding, made);
        fflush(stdout);
    }
}

int command_verify(Options *options)
{
    run.began = seconds_now();
    run.process = getpid();
    run.options = options;
    check_outputs(options);
    take_subject_operand(options, "verify");
    VerifySettings *settings = &options->verify;
    settings->found = report;
    run.junit = junit_begin(options->junit, settings->shard, settings->shards);
    Verdict *v = &run.verdict;
    *v = (Verdict){&options->subject, settings, .subject = subject_open(&options->subject)};
    verify_subject(&v->subject, settings, &v->result);
    int status = conclude();
    for (size_t i = 0; i < v->result.finding_count; i++)
        report_free(&v->reports[i]);
    verify_result_free(&v->result);
    subject_free(&v->subject);
    return status;
}
