/* A parameter is a length or a start only if easy calls show it working as one. Every match here lies
 * well clear of it, so that a search which is merely off by one still gets its verdict. */
#include "check/binding/candidates.h"

enum { CLEARANCE = 8 };

static Setup with_program(const Candidate *candidate, const Program *program)
{
    Setup other = {program, .claims = candidate->claims};
    other.claims.as_strstr = false;
    return other;
}

static bool finds_match(EasyCaller *caller, const Setup *setup, EasyCall call)
{
    EasyResults results = make_easy_calls(caller, setup, &call, 1);
    bool right = is_answered_rightly(&results, 0, &setup->claims);
    batch_free(&results.batch);
    return right;
}

static bool works_as_length(EasyCaller *caller, const Setup *shortened, size_t side)
{
    EasyCall early = {2, 1, SHORTFALL + CLEARANCE, .surplus = side == PATTERN ? SHORTFALL : 0};
    if (!finds_match(caller, shortened, early))
        return false;
    EasyCall beyond = {SHORTFALL + CLEARANCE, 1, .after = 2};
    return side == PATTERN || !finds_match(caller, shortened, beyond);
}

/* Beside a string that knows its own length, a search may use either of the two. It then needs the
 * very length, or does not need it at all, while a modulus may be anything but 0. */
static bool repeats_own_length(EasyCaller *caller, const Setup *shortened, const Setup *zeroed)
{
    EasyCall late = {SHORTFALL + CLEARANCE, 1, .after = 2};
    caller->m += SHORTFALL;
    bool repeats = !finds_match(caller, shortened, late) || finds_match(caller, zeroed, late);
    caller->m -= SHORTFALL;
    return repeats;
}

static bool length_works(EasyCaller *caller, Candidate *candidate, size_t side)
{
    const LengthInDoubt *doubt = &candidate->lengths[side];
    const char *parameter = doubt->parameter;
    Setup shortened = with_program(candidate, doubt->shortened);
    Setup zeroed = with_program(candidate, doubt->zeroed);
    if (!parameter || works_as_length(caller, &shortened, side))
        return true;
    bool knows_own_length = doubt->zeroed;
    if (knows_own_length && repeats_own_length(caller, &shortened, &zeroed))
        return true;
    const char *argument = side_in_call(side);
    const char *hint =
        kept(".\nIf it is one, but the %s must end in a NUL, pass strlen(%s)", argument, argument);
    candidate->refuted = kept("its parameter %s does not work as the %s's length%s", parameter,
                              argument, knows_own_length ? "" : hint);
    return false;
}

/* A text with two matches is searched from where a start leaves both, one and none. */
static bool start_works(EasyCaller *caller, Candidate *candidate)
{
    enum { BOTH, ONE, NEITHER, CALLS };
    const Claims *claims = &candidate->claims;
    size_t stride = caller->m + CLEARANCE;
    bool backward = shape_question(claims->shape) == LAST;
    EasyCall calls[CALLS];
    for (size_t i = 0; i < CALLS; i++) {
        size_t passed = backward ? NEITHER - i : i;
        calls[i] = (EasyCall){CLEARANCE, 2, CLEARANCE, .from = passed * stride + 1};
    }
    Setup setup = {candidate->program, .claims = *claims};
    EasyResults results = make_easy_calls(caller, &setup, calls, CALLS);
    bool right[CALLS];
    for (size_t i = 0; i < CALLS; i++)
        right[i] = is_answered_rightly(&results, i, claims);
    Kind last_fault = results.faults[NEITHER].kind;
    bool skips = right[NEITHER] || (last_fault && last_fault == candidate->fault_on_a_miss);
    bool works = right[BOTH] && right[ONE] && (skips || claims->shape != SHAPE_BOOL);
    if (!works) {
        size_t shown = right[BOTH] ? NEITHER : BOTH;
        if (!right[ONE])
            shown = ONE;
        bool is_ignored =
            right[BOTH] && results.replies[NEITHER].number == results.replies[BOTH].number;
        bool is_needed = meanings_of(candidate->start_in_doubt) & WORD_ONLY_START;
        candidate->start_is_unsure =
            skips || results.faults[ONE].kind || last_fault || (is_ignored && is_needed);
        candidate->refuted =
            kept("its parameter %s does not work as a start:\n%s.\nIf it is one, give --start",
                 candidate->start_in_doubt, describe_easy_call(&results, shown));
    }
    batch_free(&results.batch);
    return works;
}

bool parameters_work(EasyCaller *caller, Candidate *candidate)
{
    candidate->refuted = NULL;
    return length_works(caller, candidate, TEXT) && length_works(caller, candidate, PATTERN) &&
           (!candidate->start_in_doubt || start_works(caller, candidate));
}
