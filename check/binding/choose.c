#include "check/binding/choose.h"

#include "base/fatal.h"
#include "check/languages/c/templates.h"

#include <string.h>

enum { MOST_SHOWN = 20 };

typedef enum {
    NO_SEARCH,
    UNLIKELY, /* by its name */
    INCOMPLETE,
    LOCAL,
    EXPORTED_INCOMPLETE,
    EXPORTED,
} Standing;

static Bindings likely_bindings(const Function *function)
{
    Function guessed = function->is_template ? with_guessed_types(function, 0, 1) : *function;
    return bindings_of(&guessed, 0);
}

static int merit(const Function *function)
{
    Bindings bindings = bindings_of(function, 0);
    const Binding *complete = first_complete(&bindings);
    return complete ? 2000 + complete->rank : bindings.count ? 1000 + bindings.list->rank : 0;
}

static Function with_best_constructor(const Function *method, const Functions *functions)
{
    Function best = *method;
    int best_merit = -1;
    for (const Function *each = functions->list; each < functions->list + functions->count;
         each++) {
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
        if (merit(&joined) > best_merit) {
            best = joined;
            best_merit = merit(&joined);
        }
    }
    return best;
}

static bool takes_two_objects(const Function *function)
{
    size_t objects = 0;
    for (const Parameter *p = function->parameters; p < function->parameters + function->count; p++)
        objects += p->type.kind != TYPE_INTEGER && p->type.kind != TYPE_BOOL;
    return objects >= 2;
}

static Standing standing(const Function *function, bool wanted, unsigned declared)
{
    Bindings bindings = likely_bindings(function);
    bool complete = first_complete(&bindings) && !bindings.list->gaps;
    if (wanted)
        return complete ? EXPORTED : bindings.count ? INCOMPLETE : UNLIKELY;
    if (function->is_private || function->is_constructor || function->is_alias ||
        (function->is_foreign && !function->is_exported) || strcmp(function->name, "main") == 0)
        return NO_SEARCH;
    bool telling = names_a_search(function->name);
    /* Though it cannot be called, its static helper must not be checked in its place. */
    if (!bindings.count)
        return telling && function->is_exported && !function->is_foreign &&
                       !names_another_job(function->name) && takes_two_objects(function)
                   ? LOCAL
                   : NO_SEARCH;
    /* Its name may mean either, and that is no reason to check a static helper instead. */
    if (names_another_job(function->name) && telling && complete && function->is_exported &&
        !function->is_foreign && function->result.kind != TYPE_VOID)
        return LOCAL;
    /* Many a helper takes two arrays, or an offset besides two strings. */
    bool is_usual = !(contract_of(bindings.list, 0) & ~declared);
    if (names_another_job(function->name) ||
        (!telling && (function->result.kind == TYPE_VOID || !complete || !is_usual)))
        return first_complete(&bindings) && !function->is_template ? UNLIKELY : NO_SEARCH;
    /* Any template of two parameters might take two strings. */
    if (function->is_template && !telling && function->count < 4)
        return NO_SEARCH;
    if (function->is_foreign)
        return telling && complete ? LOCAL : UNLIKELY;
    if (function->is_exported)
        return complete ? EXPORTED : EXPORTED_INCOMPLETE;
    return complete ? LOCAL : INCOMPLETE;
}

/* 0 if it is no search. */
static unsigned rank_of(const Function *function, bool wanted, unsigned declared)
{
    Standing own = standing(function, wanted, declared);
    if (own == NO_SEARCH)
        return 0;
    Bindings bindings = likely_bindings(function);
    unsigned meanings = meanings_of(function->name);
    unsigned clauses = clauses_of_name(meanings);
    if (bindings.count)
        clauses |= contract_of(bindings.list, meanings);
    return (own + 1) * MOST_MISMATCHES - count_mismatches(clauses, declared);
}

static size_t namesakes(const Function *list, size_t count, const Function *function)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += strcmp(list[i].name, function->name) == 0;
    return found;
}

static _Noreturn void die_of_several(const char *file, const Function *list, size_t count)
{
    Buffer lines = {0};
    for (size_t i = 0; i < smaller(count, MOST_SHOWN); i++) {
        const char *signature = function_signature(&list[i]);
        /* Only its whole signature tells it from another of its name. */
        if (namesakes(list, count, &list[i]) > 1) {
            buffer_print(&lines, "\n  --symbol");
            buffer_print_word(&lines, signature);
        } else {
            buffer_print(&lines, "\n  %s", signature);
        }
    }
    if (count > MOST_SHOWN)
        buffer_print(&lines, "\n  and %zu more", count - MOST_SHOWN);
    die("%s has several functions that can be a search; choose one with --symbol or --call:%s",
        file, buffer_text(&lines));
}

const Function *choose_function(const char *file, const Functions *functions, const char *wanted,
                                unsigned declared)
{
    Buffer best = {0};
    unsigned highest = 1;
    bool exact = false;
    for (size_t i = 0; wanted && i < functions->count; i++)
        exact = exact || strcmp(functions->list[i].name, wanted) == 0;
    for (const Function *each = functions->list; each < functions->list + functions->count;
         each++) {
        bool is_wanted = !wanted || strcmp(each->linked, wanted) == 0 ||
                         (exact ? strcmp(each->name, wanted) == 0 : is_called(each->name, wanted));
        if (!is_wanted && !strchr(wanted, '('))
            continue;
        Function function = *each;
        function.is_overloaded =
            each->is_overloaded || namesakes(functions->list, functions->count, each) > 1;
        if (function.owner && !function.is_constructor)
            function = with_best_constructor(&function, functions);
        if (!is_wanted && strcmp(function_signature(&function), wanted) != 0)
            continue;
        unsigned own = rank_of(&function, wanted, declared);
        if (own > highest)
            buffer_cut(&best, 0);
        if (own >= highest) {
            highest = own;
            buffer_add(&best, &function, sizeof function);
        }
    }
    size_t count = best.size / sizeof(Function);
    const Function *list = buffer_keep(&best);
    if (count > 1)
        die_of_several(file, list, count);
    return count ? list : NULL;
}
