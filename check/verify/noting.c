/* Gives each finding its place among a run's faults. */
#include "check/spec/allowed.h"
#include "check/verify/judging.h"

#include <string.h>

/* A failing case leaves the path of the passing ones at the first, and the later ones follow from that. */
enum { MOST_SUSPECTS = 3 };
enum { MOST_SYMPTOMS = 4 };

static bool could_be_allowed(const Finding *finding)
{
    return *allowed_options(finding->remedy);
}

static size_t count_faults(const VerifyResult *total, bool allowable)
{
    size_t count = 0;
    for (size_t i = 0; i < total->finding_count; i++)
        count += could_be_allowed(&total->findings[i].finding) == allowable;
    return count;
}

static StageFinding *report(Judging *j, const Finding *finding)
{
    StageFinding *fault = &j->total->findings[j->total->finding_count++];
    *fault = (StageFinding){*finding, .stage = j->result, j->triage.setup.program};
    j->result->failed = true;
    j->listener->found(j->listener, fault);
    pace_hurry(&j->pace);
    /* Stepping over known faults has been worth it. */
    j->repeats = j->repeats_before = 0;
    return fault;
}

static bool has_symptom_at(const StageFinding *fault, const char *where)
{
    EACH (const Finding, each, &fault->symptoms)
        if (strcmp(each->where, where) == 0)
            return true;
    return false;
}

void judging_note_line(Judging *j, size_t fault, const Finding *seen)
{
    if (fault >= j->total->finding_count)
        return;
    StageFinding *own = &j->total->findings[fault];
    bool is_other = seen->site != own->finding.site || !seen->site;
    if (*seen->where && is_other && strcmp(seen->where, own->finding.where) != 0 &&
        !has_symptom_at(own, seen->where))
        words_add_once(&own->other_lines, seen->where);
}

static void add_symptom(Judging *j, size_t fault, const Finding *finding)
{
    StageFinding *own = &j->total->findings[fault];
    bool is_same_check = *finding->where && finding->kind == own->finding.kind &&
                         strcmp(finding->symptom, own->finding.symptom) == 0;
    if (is_same_check)
        judging_note_line(j, fault, finding);
    else if (own->symptoms.count < MOST_SYMPTOMS)
        APPEND(&own->symptoms, *finding);
    else
        j->total->hidden++;
}

static const char *reason_to_end(const Judging *j)
{
    if (j->settings->fail_fast)
        return "--fail-fast stops at the first fault";
    if (count_faults(j->total, false) == MOST_FAULTS)
        return "it has as many faults as one run reports";
    return triage_is_full(&j->triage) ? "it goes wrong in more ways than one run follows" : NULL;
}

/* With nothing to follow, experiments can only say where to look. */
static bool is_worth_experiments(const Judging *j, const Finding *finding)
{
    if (!j->settings->fail_fast)
        return true;
    return !*finding->where && offers(j->triage.setup.program, COVERAGE);
}

void judging_note(Judging *j, const Recheck *recheck, Finding *finding)
{
    VerifyResult *total = j->total;
    size_t count = total->finding_count;
    finding->claims = j->triage.claimed;
    bool has_room = count_faults(total, could_be_allowed(finding)) < MOST_FAULTS;
    /* The first is surely new, so it need not wait for any experiment. */
    StageFinding *fault = count ? NULL : report(j, finding);
    Symptom symptom = {.fault = count};
    if (is_worth_experiments(j, finding))
        symptom = triage_add(&j->triage, recheck, finding, has_room ? count : NONE);
    if (symptom.fault < count)
        add_symptom(j, symptom.fault, finding);
    else if (!has_room)
        total->has_unreported = true;
    else if (!fault && !refusal())
        fault = report(j, finding);
    if (fault) {
        fault->suspects = *finding->where ? (Words){0} : words_copy(&symptom.evidence.path.lines);
        words_cut(&fault->suspects, MOST_SUSPECTS);
        j->listener->studied(j->listener, fault);
    }
    total->lets_through = total->lets_through || finding->remedy.names == ALLOW_UNINITIALIZED;
    if (finding->kind == LEAK || finding->kind == READ_OUTSIDE)
        total->lets_through = total->lets_through || finding->remedy.names != ALLOW_EMPTY_PATTERN;
    /* The rest of the stage was made for the other contract. */
    j->abandoned = j->abandoned || (finding->remedy.contract & ~(unsigned)UNIT_8);
    j->is_full = reason_to_end(j);
    if (j->is_full)
        total->ended_early = reason_to_end(j);
}
