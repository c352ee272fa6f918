/* Turns a plan's bindings into code that runs, and takes the one that fits. */
#include "check/binding/compiled.h"

#include "check/binding/adapter.h"
#include "check/binding/choose.h"
#include "check/binding/names.h"
#include "check/binding/settle.h"
#include "check/signature/tokens.h"
#include "check/subject/entry.h"
#include "check/subject/sources.h"

#include <stdlib.h>
#include <string.h>

#define NUMBER_SHAPES                                                                              \
    (READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX) | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL))

enum { MOST_CANDIDATES = 32 };

typedef struct {
    Subject *subject;
    const SubjectSettings *settings;
    const Plan *plan;
    Candidate candidates[MOST_CANDIDATES];
    const Binding *bindings[MOST_CANDIDATES];
    const char *entries[MOST_CANDIDATES]; /* "" for one that is called as it is */
    const char *prelude;
    size_t count;
} Field;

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
    f->prelude = kept("%s%s%s", claims->contract & THREADS ? "#define _KMPCHECK_THREADS\n" : "",
                      declarations, includes);
    return adapter_entry(f->plan->cpp, name, claims, &binding);
}

static unsigned whole_contract(const Field *f, const Binding *binding)
{
    unsigned declared = f->settings->claims.contract;
    unsigned own =
        contract_of(binding, f->plan->name ? f->plan->name : name_in_call(binding->call));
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

/* All of the shapes are called alike. */
static void add_candidate(Field *f, const Binding *binding, unsigned shapes)
{
    if (!shapes || f->count == MOST_CANDIDATES)
        return;
    const char *name = f->plan->name;
    bool told = f->settings->shape_given;
    Candidate c = {*f->subject, shapes, told || (name && names_a_libc_search(name)),
                   .doubtful = binding->doubtful};
    Claims *claims = &c.subject.claims;
    claims->shape = (Shape)__builtin_ctz(shapes);
    claims->maximum = binding->result.kind == TYPE_INTEGER ? binding->result.maximum : 0;
    claims->text_terminated = binding->text_terminated;
    claims->pattern_terminated = binding->pattern_terminated;
    claims->contract = whole_contract(f, binding);
    claims->max_start = binding->max_start < SIZE_MAX ? binding->max_start : SIZE_MAX;
    claims->max_unit = binding->of_characters ? LARGEST_CHARACTER : claims->max_unit;
    size_t most = claims->shape == SHAPE_PRINTED ? INT32_MAX : SIZE_MAX;
    claims->max_text = smaller(smaller(claims->max_text, binding->max_text), most);
    claims->max_pattern = smaller(smaller(claims->max_pattern, binding->max_pattern), most);
    bool direct = f->plan->linked && binding->is_plain && claims->shape != SHAPE_PRINTED &&
                  (binding->as_strstr || binding->has_lengths);
    claims->as_strstr = direct && binding->as_strstr;
    c.subject.call = binding->call;
    c.subject.written_symbol = name ? kept("%s", name) : NULL;
    c.subject.symbol = direct ? kept("%s", f->plan->linked) : kept("kmpcheck_call_%zu", f->count);
    f->entries[f->count] = direct ? "" : entry_for(f, c.subject.symbol, claims, *binding);
    f->bindings[f->count] = binding;
    f->candidates[f->count++] = c;
}

static unsigned shapes_for(const Field *f, const Binding *binding)
{
    const SubjectSettings *settings = f->settings;
    unsigned contract = whole_contract(f, binding);
    unsigned shapes = binding->gaps || !suits_options(f, binding) ? 0 : shapes_for_type(binding);
    if (!settings->shape_given)
        return shapes_for_name(f->plan->name, binding->call, contract, shapes);
    Shape given = claims_with(settings->claims, contract).shape;
    /* With --call or a start, the shape says only how the answer is read. */
    if ((settings->call || binding->max_start) && (given == SHAPE_MEMMEM || given == SHAPE_STRSTR))
        return shapes_for_contract(contract,
                                   shapes & (READ_AS(SHAPE_MEMMEM) | READ_AS(SHAPE_STRSTR)));
    return shapes_for_contract(contract, shapes & READ_AS(given));
}

static void add_candidates(Field *f)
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

static void build(Field *f)
{
    Buffer entries = {0};
    for (size_t i = 0; i < f->count; i++)
        buffer_print(&entries, "%s", f->entries[i]);
    const char *text = entries.size ? kept("%s%s", f->prelude, buffer_text(&entries)) : "";
    buffer_free(&entries);
    Subject *subject = f->subject;
    const char *adapter =
        subject->kind == LIBRARY && *text ? build_adapter(text, f->plan->cpp) : NULL;
    if (subject->kind == SOURCE) {
        subject->sources->adapter = text;
        subject->symbol = f->plan->linked ? kept("%s", f->plan->linked) : NULL;
        build_sanitized(subject);
    }
    for (size_t i = 0; i < f->count; i++) {
        f->candidates[i].subject.library = subject->library;
        f->candidates[i].subject.preload = subject->preload;
        f->candidates[i].subject.adapter = *f->entries[i] ? adapter : NULL;
    }
}

/* A library that fits as it is needs no compiler. */
static Candidate *settle_without_adapter(Field *f)
{
    size_t direct = 0;
    while (f->subject->kind == LIBRARY && direct < f->count && !*f->entries[direct])
        direct++;
    return direct < f->count ? settle(f->candidates, direct, f->plan->signature) : NULL;
}

/* A sanitizer may stop every call, and then only a build without one can show which call is right. */
static Candidate *settle_unsanitized(Field *f)
{
    bool stopped = false;
    for (size_t i = 0; i < f->count; i++)
        stopped = stopped || f->candidates[i].fault == SANITIZER_REPORT ||
                  f->candidates[i].fault == READ_OUTSIDE;
    char *library = stopped && f->subject->kind == SOURCE ? build_counting(f->subject) : NULL;
    if (!library)
        return NULL;
    for (size_t i = 0; i < f->count; i++) {
        f->candidates[i].subject.library = library;
        f->candidates[i].subject.preload = NULL;
    }
    keep(library);
    return settle(f->candidates, f->count, f->plan->signature);
}

/* The call that is beyond doubt, so that failing the easy calls is the search's own fault. */
static Candidate *certain_candidate(Field *f)
{
    const SubjectSettings *settings = f->settings;
    if (settings->call)
        return f->count ? f->candidates : NULL;
    for (size_t i = 0; settings->shape_given && i < f->count; i++)
        if (f->bindings[i]->canonical &&
            (!f->plan->has_types ||
             f->bindings[i]->has_lengths == (settings->claims.shape != SHAPE_STRSTR)))
            return &f->candidates[i];
    if (settings->shape_given)
        return NULL;
    const Binding *first = f->bindings[0];
    const char *name = f->plan->name;
    if ((settings->claims.contract & BOUNDED) && first->result.kind == TYPE_POSITION &&
        first->pattern_terminated)
        return f->candidates;
    if (!f->plan->has_types)
        return is_listed(name, "memmem memrmem strnstr " STRING_SEARCHES) ? f->candidates : NULL;
    bool as_libc = first->canonical && first->result.kind == TYPE_POSITION &&
                   (first->has_lengths || names_a_libc_search(name));
    bool writes = f->candidates->fault == WROTE_ARGUMENT && f->plan->bindings.count == 1 &&
                  names_a_search(name);
    return as_libc || writes ? f->candidates : NULL;
}

static _Noreturn void die_unfitting(const Field *f)
{
    const Candidate *first = f->candidates;
    if (!f->plan->has_types)
        die("%s has no types for %s, so it was called as %s, and\n%s.\n"
            "Give --shape if that is its shape or another is, build it with -g, or check its "
            "source.",
            f->subject->name, f->plan->name, first->subject.call,
            first->answered ? first->answered : "no easy call lies within its limits");
    if (f->plan->bindings.list->gaps)
        die_uncallable(f->plan->signature, "takes more than a text and a pattern",
                       f->plan->bindings.list->call);
    die_unsettled(first, f->count, f->plan->signature);
}

static _Noreturn void die_of_shape(const Field *f, const char *call)
{
    die("%s\ncontradicts --shape %s. Leave that out, or say how to call it:\n  %s",
        f->plan->signature, shape_names[f->settings->claims.shape], call_option(call));
}

/* NULL is what is suggested for a further pointer, and the search may need more. */
static bool is_stopped_by_null(const Candidate *candidate)
{
    return candidate->fault == CRASH ||
           (candidate->fault == SANITIZER_REPORT && strstr(candidate->answered, "null"));
}

static Candidate *choose_candidate(Field *f)
{
    bool told = f->settings->shape_given;
    if (told && !certain_candidate(f))
        die_of_shape(f, f->plan->bindings.list->call);
    Candidate *chosen = settle_without_adapter(f);
    if (!chosen) {
        build(f);
        chosen = settle(f->candidates, f->count, f->plan->signature);
    }
    Candidate *certain = certain_candidate(f);
    if (!chosen && !(certain && f->count == 1))
        chosen = settle_unsanitized(f);
    if (told && chosen && chosen != certain)
        die_of_shape(f, chosen->subject.call);
    if (chosen)
        return chosen;
    if (!certain)
        die_unfitting(f);
    if (f->settings->call && has_name(f->settings->call, "NULL") && is_stopped_by_null(certain))
        die("%s\nmay need more than NULL: %s.\nIf NULL is right, write it as 0.", f->settings->call,
            certain->answered);
    require_readable_printing(certain, f->plan->signature);
    certain->subject.reading = describe_reading(&certain->subject);
    return certain;
}

void follow_plan(Subject *subject, const SubjectSettings *settings, const Plan *plan)
{
    Field *f = allocate(1, sizeof *f);
    *f = (Field){subject, settings, .plan = plan};
    add_candidates(f);
    unsigned declared = settings->claims.contract & ~(unsigned)(IGNORE_CASE | THREADS);
    if (!f->count && declared)
        die("%s\ncontradicts%s. Leave that out, or say how to call it:\n  %s", plan->signature,
            contract_options(declared), call_option(plan->bindings.list->call));
    const Candidate *chosen = choose_candidate(f);
    const char *entry = f->entries[chosen - f->candidates];
    if (subject->kind == SOURCE)
        subject->sources->adapter = *entry ? kept("%s%s", f->prelude, entry) : "";
    subject->claims = chosen->subject.claims;
    subject->adapter = chosen->subject.adapter;
    subject->adapted = plan->linked;
    for (size_t i = 0; !subject->adapted && plan->name && i < plan->functions.count; i++)
        if (strcmp(plan->functions.list[i].name, plan->name) == 0)
            subject->adapted = plan->functions.list[i].linked;
    subject->call = chosen->subject.call;
    subject->reading = chosen->subject.reading;
    subject->symbol = format("%s", chosen->subject.symbol);
    subject->written_symbol = plan->name ? format("%s", plan->name) : NULL;
    free(f);
}
