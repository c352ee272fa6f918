#include "cli/verify_lead.h"

#include "base/system/pool.h"
#include "base/system/terminal.h"
#include "cli/spec_forms.h"

#include <stdio.h>

typedef struct {
    VerifyListener listener;
    const Options *options;
    VerifySettings settings;
    Verdict verdict;
    bool waits; /* to report, since programs are numbered in the order of the searches */
} Reporter;

static void report(VerifyListener *self, const StageFinding *found)
{
    Reporter *reporter = (Reporter *)self;
    Verdict *v = &reporter->verdict;
    size_t index = (size_t)(found - v->result.findings);
    if (reporter->waits)
        return;
    Search search = search_as(&v->search, found->program);
    v->reports[index] = report_finding(&reporter->options->report, &search, &found->finding,
                                       kept("stage %s", found->stage->name));
    if (reporter->options->json)
        return;
    progress_clear();
    fputs(index ? "\n" : "", stdout);
    print_report(&search, &found->finding, &v->reports[index]);
    fflush(stdout);
}

static void complete_report(VerifyListener *self, const StageFinding *found)
{
    Reporter *reporter = (Reporter *)self;
    Verdict *v = &reporter->verdict;
    if (reporter->waits)
        return;
    Report *own = &v->reports[found - v->result.findings];
    const char *suspects = add_suspects(own, found);
    Search search = search_as(&v->search, found->program);
    const char *program =
        offer_reproducer(&reporter->options->report, &search, &found->finding, own);
    if (reporter->options->json)
        return;
    progress_clear();
    printf("%s%s%s", suspects, program, own->replay);
    fflush(stdout);
}

static void report_in_turn(Reporter *reporter)
{
    const VerifyResult *result = &reporter->verdict.result;
    if (!reporter->waits || !result->finding_count)
        return;
    pool_await_turn();
    reporter->waits = false;
    for (size_t i = 0; i < result->finding_count; i++) {
        report(&reporter->listener, &result->findings[i]);
        complete_report(&reporter->listener, &result->findings[i]);
    }
}

static bool has_unsaved_finding(const Verdict *v)
{
    for (size_t i = 0; i < v->result.finding_count; i++)
        if (v->reports[i].unsaved)
            return true;
    return false;
}

/* Its time is then its share of theirs, and not how long it waited. */
static void join_company(Reporter *reporter, Member *member)
{
    Verdict *v = &reporter->verdict;
    v->seconds += seconds_now();
    pool_meet();
    v->seconds -= seconds_now();
    reporter->settings.passed = &member->passed;
    for (size_t i = 0; i < member->passed.count; i++)
        v->seconds += member->passed.list[i].seconds;
}

static bool run_stages(Reporter *reporter, Lead *lead, Member *member)
{
    Verdict *v = &reporter->verdict;
    Setup setup = setup_of(&v->search);
    if (member && offer_as_member(member, &setup))
        join_company(reporter, member);
    if (verify(&setup, v->settings, &reporter->listener, &v->result))
        return true;
    lead->status = UNCHECKED;
    lead->reason = take_refusal();
    return false;
}

LeadResult verify_lead(const Options *options, Lead lead, Catalog *catalog, double began,
                       Member *member)
{
    Reporter *reporter = keep(allocate(1, sizeof *reporter));
    *reporter = (Reporter){{report, complete_report},
                           options,
                           options->verify,
                           .verdict.settings = &reporter->settings,
                           .waits = member && options->report.repro};
    Verdict *v = &reporter->verdict;
    if (lead.status != PASSED || !open_lead(&lead, catalog, &v->search) ||
        !run_stages(reporter, &lead, member))
        return (LeadResult){.outcome = outcome_without_verdict(&lead, v->settings)};
    v->seconds += seconds_now() - began;
    report_in_turn(reporter);
    verdict_add_symptoms(v);
    if (!options->json) {
        verdict_print(v, options->verbose);
        fputs(member ? "\n" : "", stdout);
    }
    if (options->report.save && verdict_fails_as_quadratic(v))
        fputs("kmpcheck: nothing was saved of its growth, since a vector records answers and not "
              "time\n",
              stderr);
    return (LeadResult){outcome_of_verdict(&lead, v, spec_json(&lead.spec), member),
                        has_unsaved_finding(v)};
}
