/* Takes the candidate that fits a search in C or C++, or else the one that is beyond doubt. */
#include "check/binding/field.h"

#include "base/fatal.h"
#include "check/binding/advice.h"
#include "check/binding/choice.h"
#include "check/binding/settle.h"
#include "check/languages/c/build/library.h"
#include "check/languages/c/build/sources.h"
#include "check/spec/tokens.h"

#include <stdlib.h>
#include <string.h>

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
    const Spec *settings = f->settings;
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
    if (settings->call || f->plan->is_ordered || (settings->shape_given && f->plan->has_types))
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
    const Spec *settings = f->settings;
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
    if (!f->plan->cpp || !may_raise_for_none(chosen, CRASH))
        return chosen;
    Binding *catching = keep(allocate(1, sizeof *catching));
    *catching = *f->bindings[chosen - f->candidates];
    catching->catches = true;
    add_candidate(f, catching, READ_AS(chosen->subject.claims.shape));
    build_candidates(f);
    Candidate *again = &f->candidates[f->count - 1];
    again->exception_for_none = "an exception";
    return settle(again, 1, f->plan->signature) && !again->fault_on_a_miss ? again : chosen;
}

static Candidate *choose_candidate(Field *f)
{
    Candidate *chosen = settle_without_adapter(f);
    if (!chosen) {
        build_candidates(f);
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
    else if (f->plan->is_ordered)
        note_on_basis(subject, "the order of the arguments: from --shape");
    else if (!f->plan->has_types)
        note_on_basis(subject, "it has no types, so the call is a guess");
    if (binding->text_terminated && binding->pattern_terminated && binding->has_lengths)
        note_on_basis(subject, "its text holds no NUL: from its name, unless --plain is given");
}

void follow_plan(Subject *subject, const Spec *settings, const Plan *plan)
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
