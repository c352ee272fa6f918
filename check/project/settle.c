#include "check/project/settle.h"

#include <string.h>

static bool are_same_texts(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Those on which its cases or its right answers depend. */
static unsigned clauses_of(const Claims *claims)
{
    return claims->contract & (DEFINING | THREADS | ANY_START);
}

static bool is_read_alike(const Spec *a, const Spec *b)
{
    const Claims *x = &a->claims;
    const Claims *y = &b->claims;
    return x->shape == y->shape && x->none == y->none && x->labelled == y->labelled &&
           are_same_texts(a->bound.catches, b->bound.catches);
}

static bool is_called_alike(const Spec *a, const Spec *b)
{
    const Claims *x = &a->claims;
    const Claims *y = &b->claims;
    return clauses_of(x) == clauses_of(y) && x->text_terminated == y->text_terminated &&
           x->pattern_terminated == y->pattern_terminated && x->max_unit == y->max_unit &&
           x->max_start == y->max_start && a->bound.as_bytes == b->bound.as_bytes;
}

/* A call of the user's may get longer arguments than the types allow, so a limit can be added. */
static bool meet_limit(size_t *told, size_t reached, size_t wanted, size_t largest)
{
    if (wanted < reached && wanted <= largest)
        *told = wanted;
    return wanted <= reached;
}

static bool gives_same_search(Spec *spec, const Spec *wanted, size_t largest_limit)
{
    Search again;
    bool is_open = open_search(spec, &again);
    take_refusal();
    if (!is_open || !is_read_alike(&again.spec, wanted) || !is_called_alike(&again.spec, wanted))
        return false;
    const Claims *reached = &again.spec.claims;
    return meet_limit(&spec->claims.max_text, reached->max_text, wanted->claims.max_text,
                      largest_limit) &&
           meet_limit(&spec->claims.max_pattern, reached->max_pattern, wanted->claims.max_pattern,
                      largest_limit);
}

static Spec with_clauses_and_flags(const Search *search)
{
    const Claims *claims = &search->spec.claims;
    Spec spec = *search->told;
    spec.claims.contract |= claims->contract & (IGNORE_CASE | BOUNDED | FROM_START);
    if (shape_question(claims->shape) == LAST)
        spec.claims.contract |= LAST_MATCH;
    /* The user's own come last, so that they decide. */
    spec.flags = words_copy(&search->program.needed_flags);
    words_join(&spec.flags, &search->told->flags);
    return spec;
}

Spec settled_spec(Lead *lead, size_t largest_limit)
{
    Search search = {0};
    if (lead->status != PASSED || !open_lead(lead, NULL, &search)) {
        Spec spec = lead->spec;
        /* An entry says that its function is a search, so one that is in doubt must wait for the user. */
        if (lead->is_in_doubt)
            spec.call = kept("%s(<ARGUMENTS>)", lead->name);
        return spec;
    }
    Spec plain = with_clauses_and_flags(&search);
    Spec called = plain;
    if (search.spec.claims.shape != SHAPE_STREAM)
        called.call = search.spec.bound.written;
    Spec shaped = called;
    shaped.claims.shape = search.spec.claims.shape;
    shaped.shape_given = true;
    Spec *attempts[] = {&shaped, &called, &plain};
    for (size_t i = 0; i < COUNT_OF(attempts); i++)
        if (gives_same_search(attempts[i], &search.spec, largest_limit))
            return *attempts[i];
    return lead->spec;
}
