/* What follows from an expression and from the type of its result. */
#include "check/binding/binding.h"

#include "base/fatal.h"
#include "check/binding/names.h"
#include "check/languages/c/entry.h"
#include "check/languages/c/types/types.h"
#include "check/spec/tokens.h"

#include <string.h>

bool is_readable(const Type *result)
{
    return result->kind != TYPE_OTHER && result->kind != TYPE_STRING;
}

static void limit(Binding *binding, uint64_t most)
{
    binding->max_text = most < binding->max_text ? (size_t)most : binding->max_text;
    binding->max_pattern = most < binding->max_pattern ? (size_t)most : binding->max_pattern;
}

void limit_by_result(Binding *binding)
{
    const Type *result = &binding->result;
    /* The maximum itself may say none, or be the count of the empty pattern. */
    if (result->kind != TYPE_POSITION && result->maximum && result->maximum < PTRDIFF_MAX)
        limit(binding, result->maximum - 1);
    /* Nothing says how wide the numbers are that it prints. */
    if (result->kind == TYPE_VOID)
        limit(binding, INT32_MAX);
}

unsigned contract_of(const Binding *binding, unsigned meanings)
{
    unsigned contract =
        (clauses_of_name(meanings) & IGNORE_CASE) | (unit_clause(binding->unit) & WIDE);
    if (binding->may_be_bounded && binding->pattern_terminated && (meanings & DECLARES_BOUND))
        contract |= BOUNDED;
    if (binding->max_start)
        contract |= FROM_START;
    return contract;
}

static bool is_used(const char *call, const Function *function)
{
    Token token = token_at(call);
    while (token.length && !token_is(token, base_name(function->name)))
        token = token_after(token);
    return token.length;
}

/* The narrowest of the parameters that it may go to. */
static uint64_t largest_start(const char *call, const Functions *used)
{
    uint64_t most[2] = {0}; /* of any integer, and of those that are named so */
    for (const Function *f = used->list; f < used->list + used->count; f++)
        for (const Parameter *p = f->parameters; is_used(call, f) && p < f->parameters + f->count;
             p++) {
            uint64_t *own = &most[read_parameter_name(p->name).is_start];
            if (p->type.kind == TYPE_INTEGER && (own != most || p->type.maximum >= INT32_MAX) &&
                (!*own || p->type.maximum < *own))
                *own = p->type.maximum;
        }
    return most[1] ? most[1] : most[0] ? most[0] : INT32_MAX;
}

/* The last word of the type that the text is cast to, or NULL. */
static const char *cast_of_text(const char *call)
{
    Token word = {"", 0};
    bool pointer = false;
    for (Token token = token_at(call); token.length; token = token_after(token)) {
        if (pointer && token_is(token, "text"))
            return kept("%.*s", (int)word.length, word.start);
        pointer = token_is(token, "*") || (pointer && token_is(token, ") > ("));
        word = token_is_name(token) && !token_is(token, "const") ? token : word;
    }
    return NULL;
}

/* A call that also handles bytes may be widening them itself. */
static void find_unit(Binding *b, const Functions *used, bool cpp)
{
    const char *cast = cast_of_text(b->call);
    b->unit = character_size(cast);
    b->of_characters = b->unit;
    if (b->unit || (cpp && !cast) || has_name(b->call, "char uint8_t"))
        return;
    /* A function from elsewhere shows no types but that of its result. */
    if (b->result.kind == TYPE_POSITION && b->result.is_character) {
        b->unit = b->result.unit;
        b->of_characters = true;
        return;
    }
    for (const Function *f = used->list; f < used->list + used->count; f++) {
        bool takes_text = is_used(b->call, f) && strncmp(f->name, "kmpcheck", 8) != 0;
        for (const Parameter *p = f->parameters; takes_text && p < f->parameters + f->count; p++) {
            bool is_text = p->type.kind == TYPE_POSITION || p->type.kind == TYPE_STRING;
            if (is_text && p->type.unit <= 1) {
                b->unit = 0;
                return;
            }
            if (is_text && !b->unit) {
                b->unit = p->type.unit;
                b->of_characters = p->type.is_character;
            }
        }
    }
}

static bool may_get_a_length(const Parameter *parameter)
{
    ParameterName name = read_parameter_name(parameter->name);
    if (parameter->type.kind != TYPE_INTEGER || name.is_setting)
        return false;
    return parameter->type.maximum >= INT32_MAX || name.is_length;
}

Binding binding_of_call(const char *call, const Functions *used, bool cpp, unsigned declared)
{
    Binding b = {call,
                 used->probed,
                 !has_name(call, "n"),
                 !has_name(call, "m"),
                 .max_text = SIZE_MAX,
                 .max_pattern = SIZE_MAX,
                 .form = "<FUNCTION>(text, n, pattern, m)"};
    b.has_lengths = !b.text_terminated || !b.pattern_terminated;
    b.may_be_bounded = !b.text_terminated;
    b.max_start = takes_start(call) ? largest_start(call, used) : 0;
    find_unit(&b, used, cpp);
    /* A pointer to integers may be a list of them. */
    bool points_elsewhere = b.result.kind == TYPE_POSITION && b.result.unit > 1 &&
                            b.result.unit != b.unit && b.result.unit != unit_size(declared);
    if (!is_readable(&b.result) || points_elsewhere)
        die("the call gives %s, from which no answer can be read\n"
            "Let it give a pointer or iterator, an integer, a bool or a container of integers.",
            b.result.written ? b.result.written : "a value");
    bool typed = false;
    for (const Function *f = used->list; f < used->list + used->count; f++) {
        if (!is_used(call, f))
            continue;
        typed = true;
        for (const Parameter *p = f->parameters; p < f->parameters + f->count; p++)
            if (p->type.kind == TYPE_STRING || may_get_a_length(p))
                limit(&b, p->type.maximum);
        /* A cast may hide that the function itself answers in an int. */
        if (f->result.kind == TYPE_INTEGER && f->result.maximum >= INT32_MAX)
            limit(&b, f->result.maximum < PTRDIFF_MAX ? f->result.maximum - 1 : SIZE_MAX);
    }
    /* Neither a macro nor a copy is known to take gigabytes. */
    if (!typed || strstr(call, "string(") || strstr(call, "string<") || strstr(call, "vector<"))
        limit(&b, INT32_MAX);
    limit_by_result(&b);
    return b;
}
