/* Records, for the report, how a search came to be called and read as it is. */
#include "check/binding/candidates.h"

static Ground origin_of_reading(const Candidate *chosen)
{
    Shape shape = chosen->claims.shape;
    unsigned meanings = chosen->naming.meanings;
    if (chosen->is_shape_given)
        return FROM_OPTION;
    if ((meanings & DECLARES_COUNT) && shape == SHAPE_COUNT)
        return FROM_NAME;
    if ((meanings & DECLARES_ALL) && shapes_for_contract(NO_OVERLAP, READ_AS(shape)))
        return FROM_NAME;
    return may_only_seem_bool(chosen) ? FROM_GUESS : FROM_EASY_CALLS;
}

static unsigned assumptions_of(const Plan *plan, const Candidate *chosen)
{
    const Binding *binding = chosen->binding;
    Shape shape = chosen->claims.shape;
    bool gives_first = shape_question(shape) == FIRST && shape != SHAPE_BOOL;
    unsigned assumptions = 0;
    if ((chosen->naming.meanings & SUGGESTS_LAST) && !chosen->is_shape_given && gives_first)
        assumptions |= MAY_SEEK_LAST;
    if (chosen->call.catches)
        assumptions |= MEANS_EXCEPTION;
    if (chosen->returns_status)
        assumptions |= RETURNS_STATUS;
    if (chosen->prints_numbers)
        assumptions |= PRINTS_NUMBERS;
    if (plan->bindings.is_ordered)
        assumptions |= chosen->is_shape_given ? ORDER_OF_SHAPE : ORDER_OF_LIBC;
    else if (plan->lacks_types)
        assumptions |= WITHOUT_TYPES;
    if (binding->has_end_in_string)
        assumptions |= END_IN_STRING;
    else if (binding->text_terminated && binding->has_lengths && binding->pattern_terminated)
        assumptions |= TEXT_WITHOUT_NUL;
    return assumptions;
}

void record_choice(const Candidates *all, const Candidate *chosen, Spec *spec)
{
    unsigned declared = all->told->claims.contract;
    unsigned last = shape_question(chosen->claims.shape) == LAST ? LAST_MATCH : 0U;
    Basis basis = {.told = declared,
                   .shaped = chosen->is_shape_given ? last : 0U,
                   .name = chosen->naming.name,
                   .start = chosen->start_in_doubt,
                   .left_out = declared & IGNORE_NAME ? NULL : chosen->binding->kept_default,
                   .reading = origin_of_reading(chosen),
                   .assumptions = assumptions_of(all->plan, chosen)};
    Claims claims = chosen->claims;
    claims.named = (claims.contract & (IGNORE_CASE | BOUNDED)) | last;
    claims.named &= ~(basis.told | basis.shaped);
    if (!(chosen->naming.meanings & DECLARES_LAST))
        basis.guessed |= claims.named & LAST_MATCH;
    if (basis.start)
        basis.guessed |= FROM_START;
    spec->claims = claims;
    spec->function = all->plan->name;
    spec->line = all->plan->line;
    spec->fits = chosen->fits;
    spec->bound = chosen->call;
    spec->usual_none = all->front->usual_none;
    spec->basis = basis;
}
