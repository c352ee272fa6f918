/* Turns a plan's bindings into code that runs, and takes the one that fits. */
#include "check/binding/compiled.h"

#include "check/binding/adapter.h"
#include "check/binding/advice.h"
#include "check/binding/choice.h"
#include "check/binding/settle.h"
#include "check/signature/tokens.h"
#include "check/subject/entry.h"
#include "check/subject/library.h"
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
    Naming naming;
    Candidate candidates[MOST_CANDIDATES + 1]; /* with room to try the chosen one again */
    const Binding *bindings[MOST_CANDIDATES + 1];
    const char *entries[MOST_CANDIDATES + 1]; /* "" for one that is called as it is */
    Buffer other_entries;                     /* that show whether a parameter is a length */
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

/* All of the shapes are called alike. */
static void add_candidate(Field *f, const Binding *binding, unsigned shapes)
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
    const SubjectSettings *settings = f->settings;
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
    char *preload = measuring_preload(f->subject, library);
    for (size_t i = 0; i < f->count; i++) {
        f->candidates[i].subject.library = library;
        f->candidates[i].subject.preload = preload;
    }
    keep(library);
    return settle(f->candidates, f->count, f->plan->signature);
}

static bool is_in_doubt(const Candidate *candidate)
{
    return candidate->start_in_doubt || candidate->lengths[TEXT].parameter ||
           candidate->lengths[PATTERN].parameter;
}

/* The call that is beyond doubt, so that failing the easy calls is the search's own fault. */
static Candidate *certain_candidate(Field *f)
{
    const SubjectSettings *settings = f->settings;
    for (size_t i = 0; i < f->count; i++)
        if (f->candidates[i].refuted)
            return NULL;
    size_t index = 0;
    while (index + 1 < f->count && f->candidates[index].start_in_doubt)
        index++;
    Candidate *first = &f->candidates[index];
    const Binding *binding = f->bindings[index];
    if (is_in_doubt(first) || (index && !first->kept_default))
        return NULL;
    if (settings->call || settings->shape_given || f->plan->is_ordered)
        return first;
    bool gives_pointer = binding->result.kind == TYPE_POSITION;
    if ((settings->claims.contract & BOUNDED) && gives_pointer && binding->pattern_terminated)
        return first;
    const char *name = f->plan->name;
    if (!f->plan->has_types)
        return is_listed(name, "memmem memrmem strnstr " STRING_SEARCHES) ? first : NULL;
    bool as_libc = binding->canonical && gives_pointer &&
                   (binding->has_lengths || (f->naming.meanings & DECLARES_LIBC));
    bool writes =
        first->fault == WROTE_ARGUMENT && f->plan->bindings.count == 1 && names_a_search(name);
    return as_libc || writes ? first : NULL;
}

static _Noreturn void die_unfitting(const Field *f)
{
    const Candidate *first = f->candidates;
    if (!f->plan->has_types) {
        const char *cause = why_no_types(f->subject->library, f->plan->linked);
        die("%s has no types for %s, so it was called as %s, and\n%s.\n"
            "Give --shape if that is its shape or another is, %sor check its source.%s",
            f->subject->name, f->plan->name, first->subject.call,
            first->answered ? first->answered : "no easy call lies within its limits",
            cause ? "" : "build it with -g, ", cause ? kept("\nNote: %s.", cause) : "");
    }
    if (f->plan->bindings.list->gaps)
        die_uncallable(f->plan->signature, "takes more than a text and a pattern",
                       f->plan->bindings.list->form);
    die_unsettled(first, f->count, f->plan->signature);
}

static _Noreturn void die_of_contradiction(const Field *f)
{
    const SubjectSettings *settings = f->settings;
    const Plan *plan = f->plan;
    unsigned declared =
        settings->claims.contract & ~(unsigned)(IGNORE_CASE | THREADS | IGNORE_NAME);
    const char *shape =
        settings->shape_given ? kept(" --shape %s", shape_names[settings->claims.shape]) : "";
    const char *reason =
        kept("contradicts%s%s, which may be left out", shape, contract_options(declared));
    die_uncallable(plan->signature, reason, plan->bindings.list->form);
}

/* NULL is the first thing to try for a further pointer, and the search may need more. */
static bool is_stopped_by_null(const Candidate *candidate)
{
    return candidate->fault == CRASH ||
           (candidate->fault == SANITIZER_REPORT && strstr(candidate->answered, "null"));
}

static Candidate *insist(Field *f)
{
    Candidate *certain = certain_candidate(f);
    if (!certain)
        die_unfitting(f);
    if (f->settings->call && has_name(f->settings->call, "NULL") && is_stopped_by_null(certain))
        die("%s\nmay need more than NULL: %s.\nIf NULL is right, write it as 0.", f->settings->call,
            certain->answered);
    if (!f->settings->shape_given)
        require_readable_printing(certain, f->plan->signature);
    return certain;
}

/* An exception that nothing catches ends the process, so it looks like a crash until it is caught. */
static Candidate *with_exception_as_none(Field *f, Candidate *chosen)
{
    if (!f->plan->cpp || chosen->fault_on_a_miss != CRASH)
        return chosen;
    Binding *catching = keep(allocate(1, sizeof *catching));
    *catching = *f->bindings[chosen - f->candidates];
    catching->catches = true;
    add_candidate(f, catching, READ_AS(chosen->subject.claims.shape));
    build(f);
    Candidate *again = settle(&f->candidates[f->count - 1], 1, f->plan->signature);
    if (!again || again->fault_on_a_miss)
        return chosen;
    again->exception_for_none = "an exception";
    return again;
}

static Candidate *choose_candidate(Field *f)
{
    Candidate *chosen = settle_without_adapter(f);
    if (!chosen) {
        build(f);
        chosen = settle(f->candidates, f->count, f->plan->signature);
    }
    if (!chosen && !(f->count == 1 && certain_candidate(f)))
        chosen = settle_unsanitized(f);
    return chosen ? with_exception_as_none(f, chosen) : insist(f);
}

static void note_order(const Field *f, const Binding *binding, Subject *subject)
{
    bool told = f->settings->shape_given;
    if (f->plan->is_ordered && !told)
        note_on_basis(subject, "the order of the arguments: libc's, from its name, unless --plain "
                               "is given");
    else if (f->plan->is_ordered && binding->is_against_names)
        note_on_basis(subject, "the order of the arguments: from --shape, against their names");
    else if (!f->plan->has_types && !told)
        note_on_basis(subject, "it has no types, so the call is a guess (see --shape)");
    if (binding->text_terminated && binding->pattern_terminated && binding->has_lengths)
        note_on_basis(subject, "its text holds no NUL: from its name, unless --plain is given");
}

void follow_plan(Subject *subject, const SubjectSettings *settings, const Plan *plan)
{
    unsigned declared = settings->claims.contract;
    Field *f = allocate(1, sizeof *f);
    *f =
        (Field){subject, settings, plan, .naming = naming_of(plan->name, settings->call, declared)};
    add_candidates(f);
    if (!f->count)
        die_of_contradiction(f);
    Candidate *chosen = choose_candidate(f);
    record_choice(chosen, declared);
    note_order(f, f->bindings[chosen - f->candidates], &chosen->subject);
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
    subject->basis = chosen->subject.basis;
    subject->symbol = format("%s", chosen->subject.symbol);
    subject->written_symbol = plan->name ? format("%s", plan->name) : NULL;
    buffer_free(&f->other_entries);
    free(f);
}
