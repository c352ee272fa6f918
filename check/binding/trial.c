/* Makes the easy calls with one candidate, and finds the reading under which its answers are right. */
#include "check/binding/candidates.h"

#include <string.h>

/* No match is near an end but the one at 0, and only that text has two. Then come texts without any. */
static const EasyCall finds[EASY_CALLS - 2] = {{2, 1, .after = 2},
                                               {3, 1, .after = 3},
                                               {9, 1, .after = 2},
                                               {0, 2, .after = 3},
                                               {5, 1, .after = 2}};
enum { FINDS = COUNT_OF(finds) };

/* How many answers are right if read so; 0 unless that is most of the finds, and a none if it gave
 * any. */
static size_t score(const EasyResults *results, const Claims *claims)
{
    size_t right_finds = 0;
    size_t right_nones = 0;
    bool needs_none = false;
    for (size_t i = 0; i < FINDS; i++)
        right_finds += is_answered_rightly(results, i, claims);
    for (size_t i = FINDS; i < EASY_CALLS; i++) {
        right_nones += is_answered_rightly(results, i, claims);
        needs_none = needs_none || results->replies[i].form != NO_REPLY;
    }
    bool fits = 2 * right_finds > FINDS && (right_nones || !needs_none);
    return fits ? right_finds + right_nones : 0;
}

static bool may_say_none(const Candidate *candidate, NoneSpelling none)
{
    if (candidate->call.catches || none == NONE_BY_EXCEPTION)
        return candidate->call.catches && none == NONE_BY_EXCEPTION;
    /* A shape or a name of libc's stands for a typed signature, which says none in its own way. */
    bool is_as_libc = candidate->is_shape_given || (candidate->naming.meanings & DECLARES_LIBC);
    if (none == NONE_AT_END)
        return !is_as_libc || candidate->binding->result.kind == TYPE_DYNAMIC;
    return none == NONE_AS_USUAL || candidate->claims.maximum;
}

/* Takes the best reading, and the earliest of equals. */
static size_t choose_reading(const EasyResults *results, Candidate *candidate, unsigned shapes)
{
    size_t best = 0;
    Claims claims = candidate->claims;
    for (unsigned shape = 0; shape < SHAPE_BUILT_IN; shape++)
        for (unsigned none = 0; (shapes & READ_AS(shape)) && none <= NONE_BY_EXCEPTION; none++) {
            claims.shape = (Shape)shape;
            claims.none = (NoneSpelling)none;
            size_t own = may_say_none(candidate, claims.none) ? score(results, &claims) : 0;
            if (own > best) {
                best = own;
                candidate->claims = claims;
            }
        }
    return best;
}

static bool is_status(const Observed *seen, const Observed *first)
{
    if (seen->form == NO_REPLY)
        return true;
    bool is_small = seen->form != REPLY_LIST && (seen->number == 0 || seen->number == 1);
    return is_small && seen->form == first->form && seen->number == first->number;
}

static void note_replies(const EasyResults *results, Candidate *candidate)
{
    candidate->is_mute = true;
    candidate->gives_status = true;
    for (size_t i = 0; i < EASY_CALLS; i++) {
        const Observed *seen = &results->replies[i];
        intmax_t matches = i < FINDS ? (intmax_t)finds[i].copies : 0;
        intmax_t n = (intmax_t)batch_case(&results->batch, i, NULL).text.size;
        bool is_echo = seen->number && seen->offsets[0] > 2 * n;
        bool is_empty = seen->form == REPLY_NULL || (seen->form == REPLY_LIST && !seen->number);
        if (!is_empty)
            candidate->is_mute = false;
        if (is_printing(candidate) && (seen->number > matches || is_echo))
            candidate->prints_more = true;
        if (matches > 1)
            candidate->prints_only_one = is_printing(candidate) && seen->number == 1;
        if (seen->form == REPLY_LIST && seen->number)
            candidate->gives_offsets = true;
        if (i < FINDS && seen->form == REPLY_NUMBER)
            candidate->gives_numbers = true;
        if (!is_status(seen, results->replies) || results->faults[i].kind == BAD_REPLY)
            candidate->gives_status = false;
    }
}

/* The first that went wrong says most. */
static size_t telling_call(const EasyResults *results, const Claims *claims)
{
    for (size_t i = 0; i < EASY_CALLS; i++)
        if (!is_answered_rightly(results, i, claims))
            return results->replies[i].form != NO_REPLY || results->faults[i].kind ? i : 0;
    return 0;
}

static void note_faults(const EasyResults *results, Candidate *candidate)
{
    if (!candidate->answered) {
        candidate->fault = results->faults[0].kind;
        candidate->symptom = kept("%s", results->faults[0].symptom);
        candidate->answered =
            describe_easy_call(results, telling_call(results, &candidate->claims));
    }
    const Finding *miss = &results->faults[FINDS];
    bool only_misses = true;
    for (size_t i = 0; i < EASY_CALLS; i++) {
        const Finding *fault = &results->faults[i];
        bool is_alike = fault->kind == miss->kind && strcmp(fault->symptom, miss->symptom) == 0;
        if (is_alike != (i >= FINDS))
            only_misses = false;
        if (fault->kind == BAD_REPLY && !candidate->unreadable)
            candidate->unreadable = describe_easy_call(results, i);
    }
    candidate->fault_on_a_miss = only_misses ? miss->kind : NO_FINDING;
    candidate->symptom_on_a_miss = kept("%s", miss->symptom);
}

/* All of the shapes get the same calls. */
static size_t try_shapes(EasyCaller *caller, Candidate *candidate, unsigned shapes)
{
    EasyCall calls[EASY_CALLS];
    memcpy(calls, finds, sizeof finds);
    for (size_t i = FINDS; i < EASY_CALLS; i++)
        calls[i] = (EasyCall){.before = caller->m + i};
    candidate->claims.shape = (Shape)__builtin_ctz(shapes);
    Setup setup = {candidate->program, .claims = candidate->claims};
    EasyResults results = make_easy_calls(caller, &setup, calls, EASY_CALLS);
    note_replies(&results, candidate);
    if (is_printing(candidate))
        note_echoes(&results, candidate);
    note_faults(&results, candidate);
    size_t best = choose_reading(&results, candidate, shapes);
    batch_free(&results.batch);
    return best;
}

static size_t try_readings(EasyCaller *caller, Candidate *candidate)
{
    size_t own = try_shapes(caller, candidate, candidate->shapes);
    Candidate other = *candidate;
    size_t others = 0;
    /* A search may print other numbers beside its offsets, such as a table or a total. */
    if (own < EASY_CALLS && candidate->prints_more) {
        other.claims.labelled = true;
        others = try_shapes(caller, &other, other.shapes);
    }
    /* A search for the last match starts from the other end. */
    unsigned backward = shapes_for_contract(LAST_MATCH, candidate->shapes);
    if ((candidate->claims.contract & FROM_START) && backward && backward != other.shapes)
        others = try_shapes(caller, &other, backward);
    bool is_rid_of_echo = candidate->counts_echo && !other.counts_echo && !other.is_mute;
    if (others > own || is_rid_of_echo)
        *candidate = other;
    return larger(own, others);
}

size_t try_candidate(EasyCaller *caller, Candidate *candidate, size_t m)
{
    const Claims *claims = &candidate->claims;
    caller->m = smaller(larger(m, claims->min_pattern), claims->max_pattern);
    if (caller->m == 0 || caller->m > MIB)
        return 0;
    candidate->claims.wording = 0;
    size_t own = try_readings(caller, candidate);
    if (own && is_printing(candidate))
        candidate->claims.wording = wording_of_offsets(caller, candidate);
    Candidate unnamed = *candidate;
    if (!own && candidate->unnamed_shapes)
        candidate->defies_name = try_shapes(caller, &unnamed, unnamed.unnamed_shapes) == EASY_CALLS;
    candidate->has_answered = candidate->has_answered || own;
    candidate->fits = own && parameters_work(caller, candidate);
    return candidate->fits ? own : 0;
}
