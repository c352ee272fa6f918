/* kmpcheck verify: finds the searches in what the user names, has each checked, and concludes. */
#include "base/system/paths.h"
#include "base/system/pool.h"
#include "base/system/terminal.h"
#include "cli/commands.h"
#include "cli/settings.h"
#include "cli/verify_lead.h"

#include <unistd.h>

typedef struct {
    Pool pool;
    Options options;
    Project project;
    bool is_one_file;
    LIST_OF(size_t) pending; /* the leads that are yet to be checked */
    Member *members;         /* one for each of those */
    size_t jobs;             /* in all */
    Outcome *outcomes;
    bool has_unsaved;
} Run;

/* A built-in's name wins over a folder's, as it does over a file's. */
static bool names_one_file(const Options *options)
{
    const Words *operands = &options->operands;
    if (options->subject.exec || operands->count != 1)
        return options->subject.exec || operands->count == 0;
    const char *path = operands->list[0];
    return builtin_index(path) != NONE || (!is_folder(path, true) && !settings_at(path));
}

static bool gather(Run *run)
{
    const Options *options = &run->options;
    const Words *operands = &options->operands;
    if (run->is_one_file)
        return gather_subject(&options->subject, &run->project);
    Words paths = {0};
    Leads settled = {0};
    EACH_WORD (operand, operands) {
        if (access(operand, F_OK) != 0 && builtin_index(operand) == NONE)
            return refuse("%s: %s", operand, last_error());
        if (!settings_at(operand))
            ADD_WORDS(&paths, operand);
        else if (!read_settings(settings_at(operand), &options->subject, &settled))
            return false;
    }
    if (!gather_paths(&options->subject, &paths, options->verify.jobs, &run->project))
        return false;
    EACH (const Lead, each, &settled)
        APPEND(&run->project.leads, *each);
    return true;
}

static const Lead *pending_lead(const Run *run, size_t index)
{
    return &run->project.leads.list[run->pending.list[index]];
}

static void carry_result(Packet *packet, LeadResult *result)
{
    carry_outcome(packet, &result->outcome);
    CARRY(packet, result->is_unsaved);
}

static Packet check_one(Pool *self, size_t index)
{
    Run *run = (Run *)self;
    LeadResult result = verify_lead(&run->options, *pending_lead(run, index), run->project.catalog,
                                    seconds_now(), &run->members[index]);
    Packet packet = {0};
    carry_result(&packet, &result);
    return packet;
}

static void note_result(Run *run, size_t index, LeadResult result)
{
    run->outcomes[run->pending.list[index]] = result.outcome;
    run->has_unsaved = run->has_unsaved || result.is_unsaved;
}

static void collect_one(Pool *self, size_t index, Packet *packet, const char *death)
{
    Run *run = (Run *)self;
    LeadResult result = {0};
    if (packet) {
        carry_result(packet, &result);
    } else {
        Lead lead = *pending_lead(run, index);
        lead.status = UNCHECKED;
        lead.reason = kept("the process that checked it %s", death);
        result.outcome = outcome_without_verdict(&lead, &run->options.verify);
    }
    note_result(run, index, result);
}

static const char *describe_one(Pool *self, size_t index)
{
    const Lead *lead = pending_lead((Run *)self, index);
    return kept("checking %s in %s", lead->name ? lead->name : "the search", lead->spec.name);
}

static void meet(Pool *self)
{
    Run *run = (Run *)self;
    VerifySettings settings = run->options.verify;
    settings.jobs = run->jobs;
    verify_members(run->members, run->pending.count, &settings);
}

/* A search builds and makes its cases on one core, so several at once keep more cores busy than the workers
 * of one can. */
static bool check_side_by_side(Run *run)
{
    size_t jobs = run->jobs = run->options.verify.jobs;
    run->members = shared_memory(run->pending.count * sizeof *run->members);
    size_t at_once = larger(smaller(jobs / 2 + 1, run->pending.count), 1);
    run->options.verify.jobs = (jobs + at_once - 1) / at_once + (jobs > 1 && at_once > 1);
    run->pool = (Pool){run->pending.count, at_once, check_one,          collect_one,
                       describe_one,       meet,    MOST_COMPANIONS + 1};
    return pool_run(&run->pool);
}

static bool has_verdict(const Outcome *outcome)
{
    return outcome->status == PASSED || outcome->status == FAILED;
}

static const Lead *checked_caller(const Run *run, const Lead *callee)
{
    EACH (const Lead, each, &run->project.leads)
        if (has_verdict(&run->outcomes[each - run->project.leads.list]) && calls_lead(each, callee))
            return each;
    return NULL;
}

static void find_public_helpers(Run *run)
{
    EACH (Lead, each, &run->project.leads) {
        Outcome *outcome = &run->outcomes[each - run->project.leads.list];
        const Lead *caller = outcome->status == UNCHECKED ? checked_caller(run, each) : NULL;
        if (!caller)
            continue;
        set_aside(each, kept("a helper of %s", caller->name));
        *outcome = outcome_without_verdict(each, &run->options.verify);
    }
}

/* In a single file, a search that could not be checked counts only if it may well be the one that is meant:
 * none is likelier, and no other that was checked is more evidently a search. */
static bool misses_main_search(const Run *run)
{
    bool has_named_verdict = false;
    bool has_contender = false;
    EACH (const Lead, each, &run->project.leads) {
        const Outcome *outcome = &run->outcomes[each - run->project.leads.list];
        if (has_verdict(outcome) && each->name && names_a_search(each->name))
            has_named_verdict = true;
        if (outcome->status != UNCHECKED || !each->is_contender)
            continue;
        if (each->is_likeliest || each->likeness == EVIDENT)
            return true;
        has_contender = true;
    }
    return has_contender && !has_named_verdict;
}

static Status status_of_run(const Run *run, const Outcomes *all)
{
    if (count_outcomes(all, FAILED))
        return FAILED;
    bool is_incomplete =
        run->is_one_file ? misses_main_search(run) : count_outcomes(all, UNCHECKED) > 0;
    return is_incomplete || !count_outcomes(all, PASSED) ? UNCHECKED : PASSED;
}

static int conclude(const Run *run, bool is_alone)
{
    const Options *options = &run->options;
    Outcomes all = {&run->project, run->outcomes, run->is_one_file};
    Status status = status_of_run(run, &all);
    if (options->json)
        print_outcomes_as_json(&all, status);
    else if (is_alone)
        print_set_aside(&all);
    else
        print_outcomes(&all, options->verbose);
    write_outcomes_as_junit(&all, options->junit);
    write_outcomes_as_sarif(&all, options->sarif, status != UNCHECKED);
    size_t unchecked = count_outcomes(&all, UNCHECKED);
    if (status == UNCHECKED && unchecked)
        refuse("%zu search%s could not be checked", unchecked, unchecked == 1 ? "" : "es");
    else if (status == UNCHECKED)
        refuse("no search was found in %s\nIf there is one, give its file with --symbol or --call.",
               words_joined(&options->operands, ", "));
    if (run->has_unsaved || status == UNCHECKED)
        return EXIT_CANNOT_CHECK;
    return status == FAILED ? EXIT_FAULT : 0;
}

/* A file's only search reports as it goes, and what keeps it from being checked is the run's own error. */
static bool check_alone(Run *run, double began)
{
    LeadResult result =
        verify_lead(&run->options, *pending_lead(run, 0), run->project.catalog, began, NULL);
    note_result(run, 0, result);
    return has_verdict(&result.outcome) || refuse("%s", result.outcome.reason);
}

int command_verify(Options *options)
{
    double began = seconds_now();
    check_outputs(options);
    bool is_one_file = names_one_file(options);
    if (is_one_file)
        take_subject_operand(options, "verify");
    junit_begin(options->junit, options->verify.shard, options->verify.shards);
    sarif_begin(options->sarif);
    Run *run = KEPT(Run, .options = *options, .is_one_file = is_one_file);
    if (refusal() || !gather(run))
        return EXIT_CANNOT_CHECK;
    const Leads *leads = &run->project.leads;
    run->options.report.saves_origin = !run->is_one_file || !options->subject.symbol;
    run->outcomes = keep(allocate(leads->count + 1, sizeof *run->outcomes));
    for (size_t i = 0; i < leads->count; i++) {
        if (is_set_aside(&leads->list[i]))
            run->outcomes[i] = outcome_without_verdict(&leads->list[i], &options->verify);
        else
            APPEND(&run->pending, i);
    }
    bool is_alone = run->is_one_file && run->pending.count == 1;
    if (!(is_alone ? check_alone(run, began) : check_side_by_side(run)))
        return EXIT_CANNOT_CHECK;
    find_public_helpers(run);
    return conclude(run, is_alone);
}
