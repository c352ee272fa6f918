/* Takes the candidate that fits the easy calls. If none does, it takes the one whose call is beyond doubt,
 * so that the search gets its verdict; or else it refuses. */
#include "check/binding/candidates.h"

/* What fits as it is needs no compiler. */
static Candidate *best_without_build(Candidates *all)
{
    size_t ready = 0;
    while (ready < all->count && all->list[ready].needs_no_build)
        ready++;
    return ready < all->count ? best_fitting(all->list, ready) : NULL;
}

static bool build(Front *front)
{
    return !refusal() && (!front->build || front->build(front));
}

/* A sanitizer may stop every call, and then only a build without one can show which call is right. */
static Candidate *best_without_sanitizers(Candidates *all)
{
    Front *front = all->front;
    bool stopped = false;
    EACH (const Candidate, each, all)
        stopped = stopped || each->fault == SANITIZER_REPORT || each->fault == READ_OUTSIDE;
    if (!stopped || !front->build_unsanitized || !front->build_unsanitized(front))
        return NULL;
    return best_fitting(all->list, all->count);
}

/* The first candidate of the way that the search was most likely written for. */
static Candidate *nearest_way(Candidates *all)
{
    Candidate *nearest = all->list;
    for (Candidate *other = all->list + 1; other < all->list + all->count; other++) {
        bool begins_way = other->way != other[-1].way;
        if (!begins_way || !other->answered || other->fault)
            continue;
        if (is_printing(other) ? nearest->is_mute && !other->is_mute : nearest->fault == EXCEPTION)
            nearest = other;
    }
    return nearest;
}

static bool has_doubts(const Candidate *candidate)
{
    if (candidate->start_in_doubt)
        return true;
    /* Without types, a parameter gets a length only if its name asks for one. */
    if (candidate->binding->result.kind == TYPE_DYNAMIC)
        return false;
    return candidate->lengths[TEXT].parameter || candidate->lengths[PATTERN].parameter;
}

/* The first of its way, or the first that leaves a doubtful start at its default. NULL if none does. */
static Candidate *first_without_doubts(Candidates *all, Candidate *first)
{
    Candidate *sure = first;
    while (sure->start_in_doubt && sure + 1 < all->list + all->count && sure[1].way == first->way)
        sure++;
    if (has_doubts(sure) || (sure != first && !sure->binding->kept_default))
        return NULL;
    return sure;
}

/* Whether the user, the types or a well-known name say that this is how it is called. */
static bool is_certain(const Candidates *all, const Candidate *candidate)
{
    const Spec *told = all->told;
    const Plan *plan = all->plan;
    const Binding *binding = candidate->binding;
    bool gives_pointer = binding->result.kind == TYPE_POSITION;
    if (told->call || plan->bindings.is_ordered || (told->shape_given && !plan->lacks_types))
        return true;
    if ((told->claims.contract & BOUNDED) && gives_pointer && binding->pattern_terminated)
        return true;
    if (plan->lacks_types)
        return plan->is_standard;
    if (binding->canonical && gives_pointer &&
        (binding->has_lengths || (all->naming.meanings & DECLARES_LIBC)))
        return true;
    return candidate->fault == WROTE_ARGUMENT && plan->bindings.count == 1 &&
           names_a_search(plan->name);
}

/* The one for which failing the easy calls is the search's own fault, or NULL. */
static Candidate *certain_candidate(Candidates *all)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->list[i].refuted)
            return NULL;
    Candidate *sure = first_without_doubts(all, nearest_way(all));
    return sure && is_certain(all, sure) ? sure : NULL;
}

static bool require_readable_printing(const Candidate *candidate)
{
    if (is_printing(candidate) && candidate->is_mute)
        return refuse("%s\nneither returns an answer nor prints one", candidate->signature);
    if (candidate->prints_more)
        return refuse("%s\nprints numbers that cannot be told from its offsets:\n%s",
                      candidate->signature, candidate->answered);
    return true;
}

/* A tuple, or words for "not found", may be just what its author meant. */
static bool require_readable_answers(const Candidate *candidate)
{
    if (!candidate->unreadable)
        return true;
    return refuse("the answers of %s cannot be read:\n%s.\n"
                  "Give a --call that turns them into one of those, as an [0] after the call does "
                  "for a tuple.",
                  candidate->call.written, candidate->unreadable);
}

/* None fitted. This says why a parameter did not work, or else what the likeliest did. */
static bool refuse_uncertain(Candidates *all)
{
    const Plan *plan = all->plan;
    if (plan->lacks_types)
        return all->front->refuse_untyped(all->front, all->list);
    if (plan->bindings.list->gaps)
        return refuse_uncallable(plan->signature, TAKES_MORE,
                                 all->front->write_form(&plan->bindings.list->call));
    EACH (const Candidate, each, all)
        if (each->refuted)
            return refuse_uncallable(
                plan->signature, kept("As %s, %s", each->call.written, each->refuted), each->form);
    const Candidate *likeliest = nearest_way(all);
    if (likeliest->prints_more)
        return require_readable_printing(likeliest);
    const char *reason = "cannot be given easy calls within the limits claimed";
    if (likeliest->answered)
        reason = kept("fits no call that was tried. As %s,\n%s", likeliest->call.written,
                      likeliest->answered);
    return refuse_uncallable(plan->signature, reason, likeliest->form);
}

static Candidate *take_unfitting(Candidates *all)
{
    Builder *builder = all->list->program->builder;
    if (all->list->fault == NO_CODE)
        builder->refuse_incomplete(builder, NULL);
    if (refusal() || !require_readable_answers(nearest_way(all)))
        return NULL;
    Candidate *certain = certain_candidate(all);
    if (!certain) {
        refuse_uncertain(all);
        return NULL;
    }
    bool is_read_as_told = certain->is_shape_given && !certain->counts_echo;
    if (!is_read_as_told && !require_readable_printing(certain))
        return NULL;
    return all->front->vet_unfitting(all->front, certain) ? certain : NULL;
}

/* A bool that is true or else raises can never say false, which is more likely a slip than meant. */
static bool may_raise_for_none(const Front *front, const Candidate *candidate)
{
    return front->raises && candidate->fault_on_a_miss == front->raises &&
           candidate->claims.shape != SHAPE_BOOL;
}

/* A front end catches only an exception that is raised on purpose, so a slip stays a fault. */
static void take_exception_as_none(const Candidates *all, Candidate *chosen)
{
    Candidate again = catching_candidate(all, chosen, chosen->symptom_on_a_miss);
    again.prints_numbers = chosen->prints_numbers;
    if (build(all->front) && best_fitting(&again, 1) && !again.fault_on_a_miss)
        *chosen = again;
}

static bool is_needless_fallback(const Candidates *all, const Candidate *chosen)
{
    const Plan *plan = all->plan;
    bool is_fallback = chosen->way < plan->passing_count && plan->passings[chosen->way].is_fallback;
    return is_fallback && all->list->fault != EXCEPTION;
}

static Candidate *choose_candidate(Candidates *all)
{
    Candidate *chosen = best_without_build(all);
    if (!chosen && build(all->front))
        chosen = best_fitting(all->list, all->count);
    bool is_only_choice = all->count == 1 && certain_candidate(all);
    if (!chosen && !is_only_choice && !refusal())
        chosen = best_without_sanitizers(all);
    if (refusal())
        return NULL;
    if (!chosen || is_needless_fallback(all, chosen))
        return take_unfitting(all);
    if (require_readable_answers(chosen) && may_raise_for_none(all->front, chosen))
        take_exception_as_none(all, chosen);
    return refusal() ? NULL : chosen;
}

/* No call has room for all that the options declare. */
static bool refuse_contradiction(const Spec *told, const char *signature, const char *form)
{
    unsigned declared = told->claims.contract & ~(unsigned)(IGNORE_CASE | THREADS | IGNORE_NAME);
    const char *shape =
        told->shape_given ? kept(" --shape %s", shape_names[told->claims.shape]) : "";
    const char *reason =
        kept("contradicts%s%s, which may be left out", shape, contract_options(declared));
    return refuse_uncallable(signature, reason, form);
}

bool fit_search(Front *front, const Plan *plan, Search *search)
{
    Candidates *all = list_candidates(front, plan, search->told);
    if (!all->count)
        return refuse_contradiction(search->told, plan->signature,
                                    front->write_form(&plan->bindings.list->call));
    const Candidate *chosen = refusal() ? NULL : choose_candidate(all);
    EACH (const Candidate, each, all) {
        search->was_called |= each->answered && each->fault != NOT_RUN && each->fault != NO_CODE;
        search->has_answered |= each->has_answered;
    }
    if (!chosen)
        return false;
    record_choice(all, chosen, &search->spec);
    search->program = *chosen->program;
    return true;
}
