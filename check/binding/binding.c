/* Ranks the ways to call a function, and keeps those worth trying. */
#include "check/binding/roles.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BINDINGS = 12 };

bool is_readable(const Type *result)
{
    return result->kind != TYPE_OTHER && result->kind != TYPE_STRING;
}

void limit_lengths(Binding *binding, uint64_t most)
{
    if (most < binding->max_text)
        binding->max_text = (size_t)most;
    if (most < binding->max_pattern)
        binding->max_pattern = (size_t)most;
}

void limit_by_result(Binding *binding)
{
    const Type *result = &binding->result;
    /* The maximum itself may say none, or be the count of the empty pattern. */
    if (result->kind != TYPE_POSITION && result->maximum && result->maximum < PTRDIFF_MAX)
        limit_lengths(binding, result->maximum - 1);
    /* Nothing says how wide the numbers are that it prints. */
    if (result->kind == TYPE_VOID)
        limit_lengths(binding, INT32_MAX);
}

unsigned contract_of(const Binding *binding, unsigned meanings)
{
    unsigned contract = clauses_of_name(meanings) & IGNORE_CASE;
    contract |= unit_clause(binding->unit) & WIDE;
    if (binding->may_be_bounded && binding->pattern_terminated && (meanings & DECLARES_BOUND))
        contract |= BOUNDED;
    if (binding->max_start)
        contract |= FROM_START;
    return contract;
}

/* The text, the pattern, n, m, from, a gap. */
static int precedence(const Argument *argument)
{
    if (argument->part == UNITS || argument->part == UNITS_END)
        return 2 * (int)argument->side + (argument->part == UNITS_END);
    if (argument->part == LENGTH)
        return 4 + (int)argument->side;
    return argument->part == FROM ? 6 : 7;
}

/* Among equals, the first argument in which they differ decides. */
static int by_rank(const void *a, const void *b)
{
    const Binding *x = a;
    const Binding *y = b;
    if (x->rank != y->rank)
        return y->rank - x->rank;
    for (size_t i = 0; i < smaller(x->call.count, y->call.count); i++) {
        int order = precedence(&x->call.arguments[i]) - precedence(&y->call.arguments[i]);
        if (order)
            return order;
    }
    return (int)y->call.count - (int)x->call.count;
}

static Bindings ranked_bindings(const Function *function, unsigned declared, bool overrides_names)
{
    if (function->is_constructor || !is_readable(&function->result))
        return (Bindings){0};
    if (is_dynamic(function))
        function = with_types_from_names(function, declared);
    Buffer found = assign_roles(function, declared, overrides_names);
    size_t count = found.size / sizeof(Binding);
    Binding *all = (Binding *)(void *)buffer_text(&found);
    qsort(all, count, sizeof *all, by_rank);
    LIST_OF(Binding) best = {0};
    /* One with gaps is only ever a suggestion, so the best of those is enough. */
    for (size_t i = 0; i < count; i++)
        if (i == 0 || all[i].canonical || (!all[i].gaps && best.count < MOST_BINDINGS))
            APPEND(&best, all[i]);
    buffer_free(&found);
    return (Bindings){best.list, .count = best.count};
}

Bindings bindings_of(const Function *function, unsigned declared)
{
    return ranked_bindings(function, declared, false);
}

/* Those with (text, n, pattern, m), or with (text, pattern). */
static Bindings in_libcs_order(Bindings all, bool with_lengths)
{
    Bindings ordered = {all.list, 0, .is_ordered = true};
    for (size_t i = 0; i < all.count; i++)
        if (all.list[i].canonical && all.list[i].has_lengths == with_lengths)
            ordered.list[ordered.count++] = all.list[i];
    return ordered;
}

/* A shape decides the order where the types allow its signature, and so does libc's very name. */
Bindings bindings_as_told(const Function *function, const Spec *told)
{
    unsigned declared = told->claims.contract;
    Shape shape = told->claims.shape;
    bool has_signature = told->shape_given && shape <= SHAPE_COUNT;
    const char *name = base_name(function->name);
    if (has_signature || has_libcs_name(name, declared)) {
        bool with_lengths = has_signature ? shape != SHAPE_STRSTR : strcmp(name, "memmem") == 0;
        Bindings ordered = in_libcs_order(ranked_bindings(function, declared, true), with_lengths);
        if (ordered.count)
            return ordered;
    }
    /* --shape strnstr is a signature only where there are types. */
    bool is_as_strnstr = (declared & BOUNDED) && !is_dynamic(function);
    return ranked_bindings(function, declared, told->shape_given || is_as_strnstr);
}

const Binding *first_complete(const Bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++)
        if (!bindings->list[i].gaps)
            return &bindings->list[i];
    return NULL;
}
