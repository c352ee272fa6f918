/* Easy calls choose among the candidates. They give no verdict: whatever is chosen then faces every
 * case. */
#include "check/binding/candidates.h"

/* A second length gets past a fault that lies at the first. */
static const size_t pattern_lengths[] = {4, 7};

typedef struct {
    Candidate *list;
    size_t count;
    EasyCaller caller;
    Candidate *chosen;
    const Candidate *rival; /* another call that fits as well */
    size_t best;
} Contest;

/* Those of a higher tier are tried only if none of a lower fits. In each way, a start is tried before its
 * default. */
static size_t tier_of(const Candidate *candidate)
{
    return 2 * candidate->way + (candidate->binding->kept_default ? 1 : 0);
}

static void try_tier(Contest *contest, size_t tier, size_t m)
{
    EACH (Candidate, each, contest) {
        size_t own = tier_of(each) == tier ? try_candidate(&contest->caller, each, m) : 0;
        if (own > contest->best) {
            contest->best = own;
            contest->chosen = each;
            contest->rival = NULL;
        } else if (own && own == contest->best && each->binding != contest->chosen->binding) {
            contest->rival = each;
        }
    }
}

/* Its default must not then hide what may be a fault. */
static bool has_unsure_start(const Contest *contest)
{
    for (size_t i = 0; i < contest->count; i++)
        if (contest->list[i].start_is_unsure)
            return true;
    return false;
}

static void try_tiers(Contest *contest)
{
    size_t highest = 0;
    for (size_t i = 0; i < contest->count; i++)
        highest = larger(highest, tier_of(&contest->list[i]));
    for (size_t tier = 0; tier <= highest && !contest->chosen && !has_unsure_start(contest); tier++)
        for (size_t i = 0; i < COUNT_OF(pattern_lengths) && !contest->chosen; i++)
            try_tier(contest, tier, pattern_lengths[i]);
}

static const char *warning_on_order(const Candidate *candidate)
{
    const Binding *binding = candidate->binding;
    if (!binding->is_pattern_first || !binding->has_lengths || binding->result.kind == TYPE_DYNAMIC)
        return "";
    return kept("\nSince index and count put the text first, also give its call, %s, with --call.",
                candidate->call.written);
}

static bool refuse_two_answers(const Candidate *returning)
{
    return refuse(
        "%s\nprints the right offsets, but also returns something that may be meant as an answer:\n"
        "%s.\nIf only what it prints counts, give --shape printed. To have its result judged, "
        "give\n"
        "--shape index, count or bool.%s",
        returning->signature, returning->unreadable ? returning->unreadable : returning->answered,
        warning_on_order(returning));
}

static bool refuse_misnamed(const Candidate *candidate)
{
    unsigned meanings = candidate->naming.meanings;
    const char *declared = "a count";
    if (meanings & DECLARES_LAST)
        declared = "the last match";
    if (meanings & DECLARES_ALL)
        declared = "every match, or their number";
    return refuse("%s\ngives another kind of answer than its name says, which is %s:\n%s.\n"
                  "If that is meant, give --plain.",
                  candidate->signature, declared, candidate->answered);
}

/* Where its name promises a count, a result of always 0 is no status. */
static bool require_status(const Candidate *returning)
{
    bool owes_count = returning->gives_numbers && (returning->naming.meanings & DECLARES_COUNT);
    if (returning->answered && (!returning->gives_status || owes_count))
        return refuse_two_answers(returning);
    return true;
}

/* A search may both return and print an answer, and only one of the two is judged. */
static bool compare_with_printing(Contest *contest)
{
    Candidate *chosen = contest->chosen;
    EACH (Candidate, twin, contest) {
        if (is_printing(twin) == is_printing(chosen) || twin->binding != chosen->binding)
            continue;
        if (is_printing(chosen)) {
            if (!require_status(twin))
                return false;
            chosen->returns_status = chosen->returns_status || twin->gives_numbers;
            continue;
        }
        chosen->prints_offsets =
            try_candidate(&contest->caller, twin, *pattern_lengths) == EASY_CALLS;
        chosen->prints_numbers = twin->gives_offsets && !twin->fault;
    }
    return true;
}

/* If the name is borne out by what it prints, its result need not be the count that it nearly is. */
static bool require_every_match(const Contest *contest)
{
    const Candidate *chosen = contest->chosen;
    const Claims *claims = &chosen->claims;
    if (!(chosen->naming.meanings & DECLARES_ALL) || chosen->is_shape_given ||
        (claims->contract & LAST_MATCH))
        return true;
    bool gives_one = shape_question(claims->shape) <= LAST;
    if (chosen->prints_offsets && (gives_one || contest->best < EASY_CALLS))
        return refuse_two_answers(chosen);
    if (gives_one)
        return refuse_misnamed(chosen);
    return true;
}

static bool require_sure_reading(const Candidate *chosen)
{
    const Claims *claims = &chosen->claims;
    unsigned meanings = chosen->naming.meanings;
    if (chosen->is_shape_given)
        return true;
    if (chosen->prints_only_one && !(meanings & (DECLARES_ALL | DECLARES_COUNT)))
        return refuse("%s\nprints only one offset where there are two matches.\n"
                      "If it should print every match, give --shape printed. Otherwise it can be "
                      "judged only if it returns its offset.",
                      chosen->signature);
    if (may_only_seem_bool(chosen) && !may_mean_yes_or_no(meanings, claims->maximum))
        return refuse(
            "%s\nanswers only 0 or 1, also where there are two matches.\n"
            "Give --shape bool if that means no or yes, and otherwise --shape count or --shape "
            "index.%s",
            chosen->signature, warning_on_order(chosen));
    if (shape_question(claims->shape) == LAST && (meanings & SUGGESTS_FIRST) &&
        !((claims->contract | clauses_of_name(meanings)) & LAST_MATCH))
        return refuse(
            "%s\ngives the last match, and its name speaks of both the first and the last.\n"
            "Give --last if that is meant, and otherwise --plain.",
            chosen->signature);
    return true;
}

static bool leaves_no_doubt(Contest *contest)
{
    if (contest->rival)
        return refuse_uncallable(
            contest->chosen->signature,
            kept("answers alike when it is called in several ways, such as\n%s and %s",
                 contest->chosen->call.written, contest->rival->call.written),
            contest->chosen->form);
    if (contest->chosen)
        return compare_with_printing(contest) && require_every_match(contest) &&
               require_sure_reading(contest->chosen);
    for (size_t i = 0; i < contest->count; i++)
        if (contest->list[i].defies_name)
            return refuse_misnamed(&contest->list[i]);
    return true;
}

Candidate *best_fitting(Candidate *candidates, size_t count)
{
    Contest contest = {candidates, count, .chosen = NULL};
    try_tiers(&contest);
    bool is_sure = leaves_no_doubt(&contest);
    easy_caller_close(&contest.caller);
    return is_sure && !refusal() ? contest.chosen : NULL;
}
