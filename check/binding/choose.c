/* Which of a file's functions is the search. Types and names decide, and never a call: the one that
 * answers best need not be the one that is meant. */
#include "check/binding/binding.h"

#include <string.h>

/* From the least to the most likely to be the one that is meant. */
typedef enum {
    NO_SEARCH,
    LAST_RESORT,
    UNLIKELY,
    INCOMPLETE,
    LOCAL,
    EXPORTED_INCOMPLETE,
    EXPORTED
} Standing;

static int merit(const Function *function)
{
    Bindings bindings = bindings_of(function, 0);
    const Binding *complete = first_complete(&bindings);
    if (complete)
        return 2000 + complete->rank;
    return bindings.count ? 1000 + bindings.list->rank : 0;
}

static Function with_best_constructor(const Function *method, const Functions *all)
{
    Function best = *method;
    int best_merit = -1;
    EACH (const Function, each, all) {
        size_t taken = each->count - each->optional;
        if (!each->is_constructor || each->is_private || strcmp(each->owner, method->owner) != 0 ||
            taken + method->count > MOST_PARAMETERS)
            continue;
        Function joined = *method;
        joined.constructed = taken;
        joined.count += taken;
        joined.is_overloaded = joined.is_overloaded || each->is_overloaded;
        memcpy(joined.parameters, each->parameters, taken * sizeof(Parameter));
        memcpy(joined.parameters + taken, method->parameters, method->count * sizeof(Parameter));
        int own = merit(&joined);
        if (own > best_merit) {
            best = joined;
            best_merit = own;
        }
    }
    return best;
}

size_t count_named(const Functions *functions, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < functions->count; i++)
        count += strcmp(functions->list[i].name, name) == 0;
    return count;
}

/* A name without its scopes does only where no function has that very name. */
static bool answers_to(const Function *function, const char *wanted, bool exactly)
{
    if (*function->linked && strcmp(function->linked, wanted) == 0)
        return true;
    return exactly ? strcmp(function->name, wanted) == 0 : is_called(function->name, wanted);
}

Functions functions_named(const Functions *all, const char *wanted)
{
    Functions named = {0};
    bool exactly = wanted && count_named(all, wanted);
    EACH (const Function, each, all) {
        if (wanted && !answers_to(each, wanted, exactly))
            continue;
        Function function = *each;
        function.is_overloaded = each->is_overloaded || count_named(all, each->name) > 1;
        if (function.owner && !function.is_constructor)
            function = with_best_constructor(&function, all);
        APPEND(&named, function);
    }
    return named;
}

static bool takes_two_objects(const Function *function)
{
    size_t objects = 0;
    for (const Parameter *p = function->parameters; p < function->parameters + function->count; p++)
        objects += p->type.kind != TYPE_INTEGER && p->type.kind != TYPE_BOOL;
    return objects >= 2;
}

static bool is_out_of_reach(const Function *function)
{
    if (function->is_private || function->is_constructor || function->is_alias)
        return true;
    return (function->is_foreign && !function->is_exported) || strcmp(function->name, "main") == 0;
}

static bool is_complete(const Bindings *bindings)
{
    return bindings->count && !bindings->list->gaps;
}

/* It cannot be called, or its name may mean something else; but its static helper must not be checked in
 * its place. */
static bool hides_its_helpers(const Function *function, const Bindings *bindings)
{
    if (!names_a_search(function->name) || !function->is_exported || function->is_foreign)
        return false;
    if (names_another_job(function->name))
        return is_complete(bindings) && function->result.kind != TYPE_VOID;
    return !bindings->count && takes_two_objects(function);
}

/* Many a helper takes two arrays, or an offset besides two strings. */
static bool seems_a_helper(const Function *function, const Bindings *bindings, unsigned declared)
{
    if (names_another_job(function->name))
        return true;
    if (names_a_search(function->name))
        return false;
    bool is_usual = !(contract_of(bindings->list, 0) & ~declared);
    return function->result.kind == TYPE_VOID || !is_complete(bindings) || !is_usual;
}

static Standing standing_by_types(const Function *function, const Bindings *bindings,
                                  unsigned declared)
{
    bool is_telling = names_a_search(function->name);
    if (is_out_of_reach(function))
        return NO_SEARCH;
    if (hides_its_helpers(function, bindings))
        return LOCAL;
    if (!bindings->count)
        return NO_SEARCH;
    if (seems_a_helper(function, bindings, declared))
        return first_complete(bindings) && !function->is_template ? UNLIKELY : NO_SEARCH;
    /* Any template of two parameters might take two strings. */
    if (function->is_template && !is_telling && function->count < 4)
        return NO_SEARCH;
    if (function->is_foreign)
        return is_telling && is_complete(bindings) ? LOCAL : UNLIKELY;
    if (function->is_exported)
        return is_complete(bindings) ? EXPORTED : EXPORTED_INCOMPLETE;
    return is_complete(bindings) ? LOCAL : INCOMPLETE;
}

bool names_both_sides(const Call *call)
{
    bool named[PATTERN_SIDE + 1] = {false};
    for (size_t i = 0; i < call->count; i++) {
        ParameterName name = read_parameter_name(call->function->parameters[i].name);
        if (!name.is_length_of_any_type)
            named[name.side] = true;
    }
    return named[TEXT_SIDE] && named[PATTERN_SIDE];
}

/* Without types, any function of two parameters might take two strings, so names count most. */
static Standing standing_by_names(const Function *function, const Bindings *bindings)
{
    const Binding *complete = first_complete(bindings);
    if (!complete || names_another_job(function->name))
        return NO_SEARCH;
    if (function->is_indirect)
        return LAST_RESORT;
    if (names_a_search(function->name) || names_both_sides(&complete->call))
        return function->is_exported ? EXPORTED : LOCAL;
    return function->is_exported ? INCOMPLETE : UNLIKELY;
}

/* Among overloads, that which can be called. */
static Standing standing_if_wanted(const Bindings *bindings)
{
    if (is_complete(bindings))
        return EXPORTED;
    return bindings->count ? INCOMPLETE : UNLIKELY;
}

/* Types say what a function can take, whatever the options are. Without them, the options must. */
static Bindings likely_bindings(const Function *function, const Spec *told)
{
    if (!is_dynamic(function))
        return bindings_of(function, 0);
    Spec by_names = *told;
    by_names.claims.contract &= FROM_START;
    return bindings_as_told(function, &by_names);
}

/* 0 if it is no search. */
static unsigned rank_of(const Function *function, bool is_wanted, const Spec *told)
{
    unsigned declared = told->claims.contract;
    if (is_wanted && is_dynamic(function))
        return 1;
    Bindings bindings = likely_bindings(function, told);
    Standing standing;
    if (is_wanted)
        standing = standing_if_wanted(&bindings);
    else if (is_dynamic(function))
        standing = standing_by_names(function, &bindings);
    else
        standing = standing_by_types(function, &bindings, declared);
    if (standing == NO_SEARCH)
        return 0;
    unsigned meanings = meanings_of(function->name);
    unsigned clauses = clauses_of_name(meanings);
    if (bindings.count)
        clauses |= contract_of(bindings.list, meanings);
    return (standing + 1) * MOST_MISMATCHES - count_mismatches(clauses, declared);
}

Functions likeliest_searches(const Functions *functions, bool are_wanted, const Spec *told)
{
    Functions best = {0};
    unsigned highest = 1;
    EACH (const Function, each, functions) {
        unsigned own = rank_of(each, are_wanted, told);
        if (own > highest)
            best.count = 0;
        if (own >= highest) {
            highest = own;
            APPEND(&best, *each);
        }
    }
    return best;
}
