#include "check/binding/field.h"

#include "base/fatal.h"
#include "check/languages/c/adapter.h"
#include "check/languages/c/build/sources.h"
#include "check/languages/c/entry.h"

#include <stdlib.h>

#define NUMBER_SHAPES                                                                              \
    (READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX) | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL))

static unsigned shapes_for_type(const Binding *binding)
{
    switch (binding->result.kind) {
    case TYPE_POSITION:
        return READ_AS(binding->has_lengths || binding->max_start ? SHAPE_MEMMEM : SHAPE_STRSTR) |
               READ_AS(SHAPE_MEMRMEM);
    case TYPE_INTEGER:
        return NUMBER_SHAPES;
    case TYPE_OPTIONAL:
        return READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX);
    case TYPE_BOOL:
        return READ_AS(SHAPE_BOOL);
    default:
        return READ_AS(binding->result.kind == TYPE_LIST ? SHAPE_LIST : SHAPE_PRINTED);
    }
}

static const char *entry_for(Field *f, const char *name, const Claims *claims, Binding binding)
{
    const char *declarations = "";
    const char *includes = entry_prelude(f->plan->cpp, binding.call);
    if (f->subject->kind == LIBRARY &&
        !(declarations = library_declarations(&f->plan->functions, binding.call, &binding.call)))
        die("%s\nhas types that only its header can declare; check its source instead",
            f->plan->signature);
    f->prelude = kept("%s%s%s%s", claims->contract & THREADS ? "#define _KMPCHECK_THREADS\n" : "",
                      binding.catches ? "#include <stdexcept>\n" : "", declarations, includes);
    return adapter_entry(f->plan->cpp, name, claims, &binding);
}

static unsigned whole_contract(const Field *f, const Binding *binding)
{
    unsigned declared = f->settings->claims.contract;
    unsigned own = contract_of(binding, f->naming.meanings);
    return declared | (declared & ANY_UNIT ? own & ~(unsigned)WIDE : own);
}

/* Whether the call has room for all that the options declare. */
static bool suits_options(const Field *f, const Binding *binding)
{
    unsigned declared = f->settings->claims.contract;
    bool other_unit = (declared & ANY_UNIT) && binding->unit &&
                      binding->unit != unit_size(declared) && !f->settings->call;
    return !other_unit && (binding->max_start || !(declared & FROM_START)) &&
           (binding->may_be_bounded || !(declared & BOUNDED));
}

static OtherCall other_call(Field *f, const Claims *claims, Binding binding, const char *call)
{
    if (!call)
        return (OtherCall){0};
    char *symbol = kept("kmpcheck_other_%zu", f->other_entries.size);
    binding.call = call;
    buffer_print(&f->other_entries, "%s", entry_for(f, symbol, claims, binding));
    return (OtherCall){.symbol = symbol};
}

static bool has_memmems_types(const Binding *binding)
{
    return binding->is_plain && binding->result.kind == TYPE_POSITION;
}

/* A library that fits as it is must not need a compiler for the sake of a doubt. */
static void add_doubts(Field *f, Candidate *c, const Binding *binding, bool direct)
{
    const Claims *claims = &c->subject.claims;
    if (!(f->settings->claims.contract & FROM_START))
        c->start_in_doubt = binding->start;
    if (f->plan->is_ordered || has_memmems_types(binding) || (claims->contract & BOUNDED) ||
        (direct && f->subject->kind == LIBRARY))
        return;
    for (size_t side = 0; side < SIDES; side++) {
        const LengthCalls *calls = &binding->lengths[side];
        c->lengths[side].parameter = calls->parameter;
        c->lengths[side].shortened = other_call(f, claims, *binding, calls->shortened);
        c->lengths[side].zeroed = other_call(f, claims, *binding, calls->zeroed);
    }
}

static Claims claims_of(const Field *f, const Binding *binding, Shape shape)
{
    Claims claims = f->subject->claims;
    claims.shape = shape;
    claims.maximum = binding->result.kind == TYPE_INTEGER ? binding->result.maximum : 0;
    claims.text_terminated = binding->text_terminated;
    claims.pattern_terminated = binding->pattern_terminated;
    claims.contract = whole_contract(f, binding);
    claims.max_start = binding->max_start < SIZE_MAX ? binding->max_start : SIZE_MAX;
    claims.max_unit = binding->of_characters ? LARGEST_CHARACTER : claims.max_unit;
    size_t most = shape == SHAPE_PRINTED ? INT32_MAX : SIZE_MAX;
    claims.max_text = smaller(smaller(claims.max_text, binding->max_text), most);
    claims.max_pattern = smaller(smaller(claims.max_pattern, binding->max_pattern), most);
    return claims;
}

void add_candidate(Field *f, const Binding *binding, unsigned shapes)
{
    if (!shapes || (f->count == MOST_CANDIDATES && !binding->catches))
        return;
    Candidate c = {*f->subject,
                   binding->form,
                   shapes,
                   f->naming,
                   f->settings->shape_given,
                   .is_bool_by_type = binding->result.kind == TYPE_BOOL,
                   .kept_default = binding->kept_default};
    c.is_pattern_first = binding->has_lengths && !binding->is_text_first && !f->settings->call;
    if (!c.is_shape_given && binding->result.kind == TYPE_INTEGER && !is_printing(&c))
        c.unnamed_shapes =
            shapes_for_name(0, f->settings->claims.contract, NUMBER_SHAPES) & ~shapes;
    c.tier = tier_of(is_printing(&c), binding->kept_default);
    Claims *claims = &c.subject.claims;
    *claims = claims_of(f, binding, (Shape)__builtin_ctz(shapes));
    /* Only an adapter can flush std::cout, or catch. */
    bool needs_cpp = f->plan->cpp && (is_printing(&c) || binding->catches);
    bool direct = f->plan->linked && binding->is_plain && !needs_cpp &&
                  (binding->as_strstr || binding->has_lengths);
    claims->as_strstr = direct && binding->as_strstr;
    c.subject.call = binding->call;
    c.subject.symbol = direct ? kept("%s", f->plan->linked) : kept("kmpcheck_call_%zu", f->count);
    add_doubts(f, &c, binding, direct);
    f->entries[f->count] = direct ? "" : entry_for(f, c.subject.symbol, claims, *binding);
    f->bindings[f->count] = binding;
    f->candidates[f->count++] = c;
}

static unsigned shapes_for(const Field *f, const Binding *binding)
{
    const Spec *settings = f->settings;
    if (binding->gaps || !suits_options(f, binding))
        return 0;
    unsigned contract = whole_contract(f, binding);
    unsigned shapes = shapes_for_type(binding);
    if (!settings->shape_given)
        return shapes_for_name(f->naming.meanings, contract, shapes);
    Shape given = claims_with(settings->claims, contract).shape;
    if (given == SHAPE_PRINTED)
        return READ_AS(given);
    if (given <= SHAPE_STRSTR && !settings->call && !f->plan->is_ordered)
        return 0;
    /* With --call or a start, the shape says only how the answer is read. */
    if ((settings->call || binding->max_start) && (given == SHAPE_MEMMEM || given == SHAPE_STRSTR))
        return shapes_for_contract(contract,
                                   shapes & (READ_AS(SHAPE_MEMMEM) | READ_AS(SHAPE_STRSTR)));
    return shapes_for_contract(contract, shapes & READ_AS(given));
}

void add_candidates(Field *f)
{
    const Bindings *all = &f->plan->bindings;
    for (const Binding *each = all->list; each < all->list + all->count; each++) {
        unsigned shapes = shapes_for(f, each);
        add_candidate(f, each, shapes & READ_AS(SHAPE_STRSTR));
        add_candidate(f, each, shapes & ~READ_AS(SHAPE_STRSTR));
    }
    /* Many a search prints its matches, and returns a status. */
    for (const Binding *each = all->list; each < all->list + all->count; each++)
        if (!each->gaps && !f->settings->shape_given && suits_options(f, each) &&
            (each->result.kind == TYPE_INTEGER || each->result.kind == TYPE_BOOL))
            add_candidate(
                f, each, shapes_for_contract(f->settings->claims.contract, READ_AS(SHAPE_PRINTED)));
}

void build_candidates(Field *f)
{
    Buffer entries = {0};
    buffer_print(&entries, "%s", buffer_text(&f->other_entries));
    for (size_t i = 0; i < f->count; i++)
        buffer_print(&entries, "%s", f->entries[i]);
    const char *text = entries.size ? kept("%s%s", f->prelude, buffer_text(&entries)) : "";
    buffer_free(&entries);
    Subject *subject = f->subject;
    const char *adapter = subject->kind == LIBRARY && *text
                              ? build_adapter(text, f->plan->cpp, &f->plan->functions)
                              : NULL;
    if (subject->kind == SOURCE) {
        subject->sources->adapter = text;
        subject->symbol = f->plan->linked ? kept("%s", f->plan->linked) : NULL;
        free(subject->library);
        free(subject->preload);
        build_sanitized(subject);
    }
    for (size_t i = 0; i < f->count; i++) {
        f->candidates[i].subject.library = subject->library;
        f->candidates[i].subject.preload = subject->preload;
        f->candidates[i].subject.adapter = *f->entries[i] ? adapter : NULL;
    }
}
