/* The user's own --call, in C or C++. */
#include "check/languages/c/native.h"

#include "check/languages/c/adapter.h"

#include <string.h>

static uint64_t narrower(uint64_t known, uint64_t maximum)
{
    return known && known < maximum ? known : maximum;
}

/* The narrowest of the parameters that it may go to. */
static uint64_t largest_start(const Functions *used)
{
    uint64_t of_starts = 0;
    uint64_t of_others = 0;
    EACH (const Function, f, used)
        for (const Parameter *p = f->parameters; p < f->parameters + f->count; p++) {
            if (p->type.kind != TYPE_INTEGER)
                continue;
            if (read_parameter_name(p->name).is_start)
                of_starts = narrower(of_starts, p->type.maximum);
            else if (p->type.maximum >= INT32_MAX)
                of_others = narrower(of_others, p->type.maximum);
        }
    if (of_starts)
        return of_starts;
    return of_others ? of_others : INT32_MAX;
}

/* The last word of the type that the text is cast to, or NULL. */
static const char *cast_of_text(const char *call)
{
    Token word = {"", 0};
    bool pointer = false;
    for (Token token = token_at(call); token.length; token = token_after(token)) {
        if (pointer && token_is(token, "text"))
            return token_text(word);
        pointer = token_is(token, "*") || (pointer && token_is(token, ") > ("));
        word = token_is_name(token) && !token_is(token, "const") ? token : word;
    }
    return NULL;
}

/* A call that also handles bytes may be widening them itself. */
static void find_unit(Binding *b, const Functions *used, bool cpp)
{
    const char *cast = cast_of_text(b->call.expression);
    b->unit = character_size(cast);
    b->of_characters = b->unit;
    if (b->unit || (cpp && !cast) || has_name(b->call.expression, "char uint8_t"))
        return;
    /* A function from elsewhere shows no types but that of its result. */
    if (b->result.kind == TYPE_POSITION && b->result.is_character) {
        b->unit = b->result.unit;
        b->of_characters = true;
        return;
    }
    EACH (const Function, f, used) {
        bool takes_text = !starts_with(f->name, "kmpcheck");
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

static void find_limits(Binding *b, const Functions *used)
{
    EACH (const Function, f, used) {
        for (const Parameter *p = f->parameters; p < f->parameters + f->count; p++)
            if (p->type.kind == TYPE_STRING || may_get_a_length(p))
                limit_lengths(b, p->type.maximum);
        /* A cast may hide that the function itself answers in an int. */
        uint64_t most = f->result.maximum;
        if (f->result.kind == TYPE_INTEGER && most >= INT32_MAX && most < PTRDIFF_MAX)
            limit_lengths(b, most - 1);
    }
    /* Neither a macro nor a copy is known to take gigabytes. */
    if (!used->count || mentions_any(b->call.expression, words_of("string( string< vector<")))
        limit_lengths(b, INT32_MAX);
    limit_by_result(b);
}

static bool bind_expression(Native *native, const Survey *survey)
{
    const char *call = native->told->call;
    Functions used = {0};
    EACH (const Function, each, &survey->functions)
        if (has_word(call, base_name(each->name)))
            APPEND(&used, *each);
    /* The file's own ::n is no more the length than a member is. */
    const char *unscoped = replaced(call, "::", ".");
    Binding b = {{.expression = call},
                 survey->probed,
                 .text_terminated = !has_name(unscoped, "n"),
                 .pattern_terminated = !has_name(unscoped, "m"),
                 .max_text = SIZE_MAX,
                 .max_pattern = SIZE_MAX,
                 .max_start = takes_start(call) ? largest_start(&used) : 0};
    b.has_lengths = !b.text_terminated || !b.pattern_terminated;
    b.may_be_bounded = !b.text_terminated;
    find_unit(&b, &used, native->cpp);
    /* A pointer to integers may be a list of them. */
    bool points_elsewhere = b.result.kind == TYPE_POSITION && b.result.unit > 1 &&
                            b.result.unit != b.unit &&
                            b.result.unit != unit_size(native->told->claims.contract);
    if (!is_readable(&b.result) || points_elsewhere)
        return refuse(
            "the call gives %s, from which no answer can be read\n"
            "Let it give a pointer or iterator, an integer, a bool or a container of integers.",
            b.result.written ? b.result.written : "a value");
    find_limits(&b, &used);
    native->plan.bindings = (Bindings){keep_copy(&b, sizeof b), .count = 1};
    return true;
}

/* `at` is the function's name in a call. */
static bool is_given_text(const char *at)
{
    Token end = closing_token(token_at(strchr(at, '(')));
    return has_name(kept("%.*s", (int)(end.start - at), at), "text");
}

/* The search is the one that gets the text. Its name narrows how the answer is read, so a helper's
 * must not stand in for it. */
static bool is_likelier_search(const char *at, const char *other)
{
    return is_given_text(at) != is_given_text(other) ? is_given_text(at) : at < other;
}

static bool may_be_the_search(const Native *native, const Function *f)
{
    if (f->is_constructor || starts_with(f->name, "std::") || starts_with(f->name, "kmpcheck"))
        return false;
    return !native->sources || !names_another_job(f->name);
}

static void find_search(Native *native, const Functions *all)
{
    const char *likeliest = NULL;
    EACH (const Function, f, all) {
        const char *at = strstr(native->told->call, kept("%s(", base_name(f->name)));
        if (!at)
            continue;
        native->cpp = native->cpp || f->is_cpp;
        if (may_be_the_search(native, f) && (!likeliest || is_likelier_search(at, likeliest))) {
            likeliest = at;
            native->plan.name = strchr(f->name, '<') ? base_name(f->name) : f->name;
            native->plan.line = f->is_foreign || !native->sources ? 0 : f->line;
        }
    }
}

/* A library's call is compiled by itself, to learn the type of its result. */
static bool probe_library(Native *native, Survey *survey)
{
    const Spec *told = native->told;
    native->imported_expression = with_imports(told->call, &survey->functions, &native->imports);
    const char *cause = native->plan.name ? NULL : why_no_types(native->common.library, NULL);
    if (cause)
        return refuse("--call needs types, and %s lacks some: %s.\nCheck its source, or give "
                      "--symbol and --shape.",
                      told->name, cause);
    if (!native->plan.name || !native->imported_expression)
        return refuse(
            "--call needs types, and %s has no debug information that declares the call's "
            "functions\nBuild it with -g, check its source, or give --symbol and --shape.",
            told->name);
    const char *probe =
        entry_probe(native->cpp, &(Call){.expression = told->call}, native->imported_expression);
    const char *adapter = build_adapter(
        native->machines->target, kept("%s%s", import_declarations(&native->imports), probe),
        native->cpp, headers_in_expression(told->call), &native->imports);
    if (adapter)
        read_functions(adapter, NULL, NULL, &survey->probed);
    return adapter;
}

/* The call might otherwise go to libc's function of that name. */
static bool has_its_function(const Spec *told, const Functions *all)
{
    const char *name = name_in_source(told->symbol);
    EACH (const Function, each, all)
        if (name && strcmp(base_name(each->name), base_name(name)) == 0)
            return true;
    return !name || refuse_gone(told);
}

bool plan_expression(Native *native)
{
    const char *call = native->told->call;
    if (!has_name(call, "text") || !has_name(call, "pattern"))
        return refuse(
            "--call must use text and pattern, as in --call '<FIND>(text, n, pattern, m)'");
    Survey survey;
    if (!survey_native(native, NULL, call, &survey) ||
        !has_its_function(native->told, &survey.functions))
        return false;
    native->plan.signature = call;
    find_search(native, &survey.functions);
    if (native->sources)
        native->cpp = flags_say_cpp(&native->sources->flags, 0);
    else if (!probe_library(native, &survey))
        return false;
    return bind_expression(native, &survey);
}
