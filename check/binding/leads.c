#include "check/binding/leads.h"

#include <string.h>

enum { SUBSTRING_WORDS = WORD_ALGORITHM | DECLARES_LIBC };

static bool may_be_text(const Parameter *parameter)
{
    const Type *type = &parameter->type;
    if (type->kind == TYPE_DYNAMIC)
        return !read_parameter_name(parameter->name).is_length_of_any_type;
    bool has_units = type->kind == TYPE_POSITION || type->kind == TYPE_STRING;
    return has_units && (type->unit <= 1 || type->is_character);
}

/* What its parameters show, whether or not they make a call. */
typedef struct {
    size_t objects, strings;
    size_t characters;          /* strings whose type says so, unlike a pointer to void */
    bool has_text, has_pattern; /* by names that leave no doubt */
} Census;

static Census census_of(const Function *function)
{
    Census census = {0};
    for (const Parameter *p = function->parameters; p < function->parameters + function->count;
         p++) {
        census.objects += p->type.kind != TYPE_INTEGER && p->type.kind != TYPE_BOOL;
        if (may_be_text(p)) {
            census.strings++;
            census.characters += p->type.unit > 0;
        } else if (p->type.kind != TYPE_OTHER) {
            continue;
        }
        ParameterName name = read_parameter_name(p->name);
        census.has_text |= name.is_sure && name.side == TEXT_SIDE;
        census.has_pattern |= name.is_sure && name.side == PATTERN_SIDE;
    }
    return census;
}

/* And not just through its constructor. */
static bool takes_text_itself(const Function *method)
{
    for (size_t i = method->constructed; i < method->count; i++)
        if (may_be_text(&method->parameters[i]))
            return true;
    return false;
}

static unsigned meanings_with_owner(const Function *function)
{
    bool may_search =
        function->owner && (names_a_search(function->name) || takes_text_itself(function));
    unsigned of_owner = may_search ? meanings_of(function->owner) & WORD_ALGORITHM : 0;
    return meanings_of(function->name) | of_owner;
}

/* Such as kmp_search(table, text, n), which needs --call. */
static Likeness likeness_without_call(const Function *function, Census census)
{
    unsigned meanings = meanings_with_owner(function);
    bool is_search = meanings & WORD_SEARCH;
    bool is_plain_name = has_only_known_words(function->name);
    bool is_call_of_object = is_listed(base_name(function->name), "operator __call__");
    if (names_another_job(function->name) || !(names_a_search(function->name) || is_call_of_object))
        return NO_LEAD;
    if ((meanings & SUBSTRING_WORDS) && (is_search ? census.objects > 0 : census.has_text))
        return EVIDENT;
    /* Its text and its pattern are then globals. */
    if (!function->count && is_plain_name && (meanings_of(function->name) & WORD_ALGORITHM))
        return NAMED;
    bool has_more = census.objects > 1 || function->owner || is_plain_name;
    bool names_a_side = census.has_text || (census.has_pattern && census.strings);
    return is_search && names_a_side && has_more ? NAMED : NO_LEAD;
}

static Likeness likeness_by_name(const Function *function, const Binding *binding, Census census)
{
    unsigned meanings = meanings_with_owner(function);
    bool has_sides = names_both_sides(&binding->call);
    if (!names_a_search(function->name) && !(meanings & WORD_ALGORITHM))
        return NO_LEAD;
    if ((meanings & SUBSTRING_WORDS) && (census.strings >= SIDES || has_sides))
        return EVIDENT;
    bool is_plainly_search = (meanings & WORD_SEARCH) && has_only_known_words(function->name);
    bool is_vague = binding->gaps && !is_plainly_search && !census.has_text && !census.has_pattern;
    if (has_sides && census.strings >= SIDES && !is_vague)
        return (meanings & WORD_SEARCH) || census.has_text || census.has_pattern ? EVIDENT : NAMED;
    if (!(meanings & WORD_SEARCH) || (meanings & WORD_OTHER_JOB) || binding->gaps)
        return NO_LEAD;
    return census.characters >= SIDES || has_only_known_words(function->name) ? NAMED : NO_LEAD;
}

static bool has_both_lengths(const Binding *binding)
{
    size_t lengths = 0;
    for (size_t i = 0; i < binding->call.count; i++)
        lengths += binding->call.arguments[i].part == LENGTH;
    return lengths == SIDES;
}

/* Its name says nothing, or says more than that it is a search. */
static Likeness likeness_by_parameters(const Function *function, const Binding *binding,
                                       Census census)
{
    bool has_sure_sides = census.has_text && census.has_pattern;
    bool has_sides = names_both_sides(&binding->call);
    if (binding->gaps || !is_readable(&function->result))
        return NO_LEAD;
    if (names_another_job(function->name)) {
        bool may_search = has_sure_sides || names_a_search(function->name);
        return may_search && function->result.kind != TYPE_VOID ? SUSPECTED : NO_LEAD;
    }
    if (function->result.kind == TYPE_VOID)
        return has_sure_sides ? SUSPECTED : NO_LEAD;
    if (has_sure_sides || (has_sides && has_both_lengths(binding)))
        return NAMED;
    /* Any template might take two strings, and an object may need more than its constructor. */
    bool is_vague = function->owner || (function->is_template && function->count < 4);
    return is_vague && !has_sides && !names_a_search(function->name) ? NO_LEAD : SUSPECTED;
}

static Bindings bindings_by_parameters(const Function *function, const Spec *told)
{
    Function readable = *function;
    if (!is_readable(&readable.result))
        readable.result = (Type){.kind = TYPE_INTEGER};
    return bindings_of(keep_copy(&readable, sizeof readable), told->claims.contract & FROM_START);
}

Likeness likeness_of(const Function *function, const Spec *told)
{
    if (function->is_constructor || function->is_alias || strcmp(function->name, "main") == 0)
        return NO_LEAD;
    if (function->result.kind == TYPE_VOID && (meanings_of(function->name) & WORD_OTHER_JOB))
        return NO_LEAD;
    Census census = census_of(function);
    Bindings bindings = bindings_by_parameters(function, told);
    if (!bindings.count)
        return likeness_without_call(function, census);
    const Binding *binding = first_complete(&bindings);
    if (!binding)
        binding = bindings.list;
    Likeness likeness =
        names_another_job(function->name) ? NO_LEAD : likeness_by_name(function, binding, census);
    if (!likeness)
        likeness = likeness_by_parameters(function, binding, census);
    return likeness ? likeness : likeness_without_call(function, census);
}

bool needs_confinement(const Function *function, const Spec *told, bool is_possible)
{
    Likeness likeness = likeness_of(function, told);
    bool has_no_other_job =
        has_only_known_words(function->name) || (meanings_with_owner(function) & SUBSTRING_WORDS);
    if (likeness == EVIDENT && has_no_other_job && !(meanings_of(function->name) & WORD_OTHER_JOB))
        return false;
    return likeness < NAMED || is_possible;
}

bool can_be_called(const Function *function, const Spec *told)
{
    Bindings bindings = bindings_as_told(function, told);
    return first_complete(&bindings);
}

bool lacks_declared_clause(const Function *function, const Spec *told)
{
    unsigned declared = told->claims.contract;
    if (told->shape_given || (declared & NO_OVERLAP))
        return true;
    unsigned meanings = naming_of(function->name, NULL, declared).meanings;
    unsigned own = clauses_of_name(meanings);
    Bindings bindings = bindings_of(function, 0);
    if (bindings.count)
        own |= contract_of(bindings.list, meanings);
    /* The strings of a script are of any width. */
    if (is_dynamic(function))
        own |= WIDE;
    return declared & ~own & (IGNORE_CASE | WIDE | FROM_START | LAST_MATCH | BOUNDED);
}

bool is_internal(const Function *function)
{
    if (function->is_local || function->is_private)
        return true;
    Words scopes = words_split(function->name, ":.");
    EACH_WORD (scope, &scopes)
        if (meanings_of(scope) & WORD_INTERNAL)
            return true;
    return false;
}

typedef struct {
    const char *name;
    Token body;
    bool is_reached;
} Definition;

typedef LIST_OF(Definition) Definitions;

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Definition *)a)->name, ((const Definition *)b)->name);
}

/* Overloads count as one. */
static void reach(const Definitions *all, Token word, Words *names, Definitions *pending)
{
    char name[256];
    DESCRIBE(name, "%.*s", (int)word.length, word.start);
    Definition *each = LOOK_UP(&(Definition){.name = name}, all, by_name);
    if (!each || each->is_reached)
        return;
    ADD_WORDS(names, name);
    while (each > all->list && by_name(each - 1, each) == 0)
        each--;
    for (; each < all->list + all->count && strcmp(each->name, name) == 0; each++) {
        each->is_reached = true;
        APPEND(pending, *each);
    }
}

Words names_reached(const Functions *all, const Function *function)
{
    Definitions definitions = {0};
    EACH (const Function, each, all)
        APPEND(&definitions, (Definition){base_name(each->name), .body = each->body});
    SORT(&definitions, by_name);
    Words names = {0};
    Definitions pending = {0};
    APPEND(&pending, (Definition){.body = function->body});
    while (pending.count) {
        Token body = pending.list[--pending.count].body;
        for (Token word = token_at(body.length ? body.start : "");
             word.length && word.start < body.start + body.length; word = token_after(word))
            if (token_is_name(word))
                reach(&definitions, word, &names, &pending);
    }
    return names;
}
