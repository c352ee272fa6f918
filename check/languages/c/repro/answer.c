/* The call of the search as its author would write it, without the adapter's helpers. */
#include "check/languages/c/repro/repro.h"

#include "check/languages/c/adapter.h"
#include "check/languages/c/writing.h"
#include "oracle/loading/load.h"

#include <string.h>

/* The types by which the judge calls a function that needs no adapter. */
static const char *callee_without_adapter(const Call *call, const Claims *claims,
                                          const char *symbol)
{
    Words types = {0};
    for (size_t i = 0; i < call->count; i++)
        ADD_WORDS(&types, call->arguments[i].part == UNITS ? "const void *" : "unsigned long");
    const char *result = shape_is_pointer(claims->shape) ? "void *" : "long";
    if (claims->shape == SHAPE_BOOL && !claims->maximum)
        result = "unsigned char";
    return kept("((%s (*)(%s))%s)", result, words_joined(&types, ", "), looked_up(symbol));
}

static const char *call_of(const Native *native, const Scene *scene)
{
    const Search *search = scene->search;
    const Call *call = &search->spec.bound;
    if (native->sources)
        return write_call(call);
    if (search->program.adapter)
        return with_lookups(call_in_adapter(native, call), &native->imports);
    return write_call_of(call, callee_without_adapter(call, &search->spec.claims, native->linked));
}

/* Makes a variable of each container that the call copies an argument into. Gives the call with those. */
static const char *with_copies(const char *call, Facts *facts)
{
    Words declarations = {0};
    Words comparisons = {0};
    for (const char *at; (at = strstr(call, COPY_HELPER "<"));) {
        Token opening = token_at(at + strlen(COPY_HELPER));
        Token closing = closing_token(opening);
        Token arguments = block_at(token_after(closing));
        const char *type =
            kept("%.*s", (int)(closing.start - opening.start - 1), opening.start + 1);
        bool is_text = has_name(token_text(arguments), "text");
        const char *side = side_in_call(is_text ? TEXT : PATTERN);
        const char *length = is_text ? "n" : "m";
        const char *units = kept("(const %s::value_type *)%s", type, side);
        const char *copy = kept("%s_copy", side);
        words_add(&declarations, "%s %s(%s, %s + %s);", type, copy, units, units, length);
        words_add(&comparisons,
                  "if (%s != %s(%s, %s + %s))\n    __builtin_trap(); /* It has changed its %s. */",
                  copy, type, units, units, length, side);
        if (is_text)
            add_fact(facts, "origin", "(const char *)text_copy.data()");
        call =
            replaced(call, kept("%.*s", (int)(arguments.start + arguments.length - at), at), copy);
    }
    add_fact(facts, "copies", words_joined(&declarations, "\n"));
    add_fact(facts, "comparisons", words_joined(&comparisons, "\n"));
    add_condition(facts, "lvalues", strstr(call, LVALUE_HELPER));
    return replaced(call, LVALUE_HELPER, "lvalue");
}

static void add_call(const Native *native, const Scene *scene, Facts *facts)
{
    const Type *result = &native->chosen->result;
    const Call *bound = &scene->search->spec.bound;
    size_t unit = unit_size(scene->finding->claims.contract);
    add_fact(facts, "origin", "(const char *)text");
    const char *call = with_copies(call_of(native, scene), facts);
    if (bound->expression)
        call = kept("(%s%s)", call, strstr(call, "//") ? "\n" : "");
    bool is_any_position = native->cpp && shape_is_pointer(scene->finding->claims.shape) &&
                           *native->chosen->entry && !result->is_plain && !result->opener;
    add_fact(facts, "call", call);
    add_fact(facts, "position",
             is_any_position ? kept("address_of(%s)", call)
                             : kept("%s%s", call, result->opener ? result->opener : ""));
    add_condition(facts, "any_position", is_any_position);
    add_condition(facts, "optional", result->kind == TYPE_OPTIONAL);
    add_condition(facts, "wide", unit > 1);
    add_fact(facts, "unit", kept("%zu", unit));
    add_fact(facts, "offset",
             fill_in(unit > 1 ? "(result - @origin@) / @unit@\n" : "result - @origin@\n", facts));
    unsigned headers = native->chosen->needs | headers_of_call(bound);
    add_fact(facts, "headers", native->cpp ? without_last_newline(include_lines(headers)) : "");
}

static void add_stream(const Native *native, Facts *facts)
{
    static const char *const types[] = {
        "void *(*)(const void *, unsigned long)",
        "void (*)(void *, const void *, unsigned long, void (*)(void *, __UINT64_TYPE__), void *)",
        "void (*)(void *)"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const char *name = kept("%s%s", native->linked, stream_suffixes[i]);
        const char *callee = native->sources ? name : looked_up(name);
        /* The judge too calls them whatever their types. */
        add_fact(facts, stream_suffixes[i] + 1,
                 native->sources && !native->cpp ? callee : kept("((%s)%s)", types[i], callee));
    }
}

void add_answer_facts(const Native *native, const Scene *scene, Facts *facts)
{
    if (scene->finding->claims.shape == SHAPE_STREAM)
        add_stream(native, facts);
    else
        add_call(native, scene, facts);
    add_fact(facts, "answer", fill_in_bundled("answer.c", facts));
}
