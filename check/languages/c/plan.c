/* Finds the function, and has the binder say how it might be called. */
#include "check/languages/c/native.h"

#include "check/languages/c/writing.h"

#include <string.h>

bool survey_native(const Native *native, const char *wanted, const char *expression, Survey *survey)
{
    if (native->listed) {
        *survey = *native->listed;
        return true;
    }
    if (native->sources)
        return survey_source(native->sources, wanted, expression, survey);
    const char *library = native->common.library;
    *survey = (Survey){0};
    /* Assembly has no types to read. A bare name is one of the system's, which only the loader finds. */
    if (native->assembling_flag)
        survey->object = library;
    else if (strchr(library, '/'))
        *survey = (Survey){read_functions(library, NULL, NULL, NULL), .object = library};
    return true;
}

bool name_by_symbols(const Native *native, const Survey *survey, Symbol *chosen)
{
    const Spec *told = native->told;
    if (survey->object)
        return choose_export(told, survey->object, !native->sources, chosen);
    if (!told->symbol)
        return refuse("%s is not in this folder; for a library of the system, give --symbol",
                      told->name);
    *chosen = (Symbol){told->symbol, .written = told->symbol};
    return true;
}

static bool may_take_text(const Type *type)
{
    return type->maker && (type->unit <= 1 || type->is_character);
}

/* One that takes a single string most often takes the text, and what was made from the pattern. */
static const char *form_of_prepared_search(const Function *function)
{
    Words arguments = {0};
    bool has_text = false;
    bool has_pattern = false;
    for (const Parameter *p = function->parameters; p < function->parameters + function->count;
         p++) {
        if (p->type.kind == TYPE_INTEGER) {
            ADD_WORDS(&arguments,
                      read_parameter_name(p->name).is_length ? "n" : blank_for(p->name));
        } else if (may_take_text(&p->type) && !has_text) {
            ADD_WORDS(&arguments, "text");
            has_text = true;
        } else {
            ADD_WORDS(&arguments, has_pattern ? blank_for(p->name) : "PREPARE(pattern, m)");
            has_pattern = true;
        }
    }
    if (!function->count && !function->owner)
        return kept("(<SET_GLOBALS>(text, pattern), %s)", form_of(function));
    if (!has_text || function->owner)
        return form_of(function);
    const char *call = call_with(function, function->name, &arguments);
    return has_pattern ? call : kept("(PREPARE(pattern, m), %s)", call);
}

static bool refuse_unbound(const Function *function, const Plan *plan)
{
    if (plan->bindings.count) {
        Bindings with_start = bindings_of(function, FROM_START);
        const char *hint =
            first_complete(&with_start) ? ". If that is a start offset, give --start" : "";
        return refuse_uncallable(plan->signature, kept(TAKES_MORE "%s", hint),
                                 write_form(&plan->bindings.list->call));
    }
    Function readable = *function;
    readable.result = integer_type(sizeof(size_t), false);
    Bindings bindings = bindings_of(&readable, 0);
    if (bindings.count)
        return refuse_uncallable(
            plan->signature,
            "returns nothing that can be read as an answer, unless a member of it can",
            kept("%s.<MEMBER>", write_call(&bindings.list->call)));
    return refuse_uncallable(plan->signature,
                             "has no parameters that are plainly a text and a pattern",
                             form_of_prepared_search(function));
}

static bool plan_function(Native *native, const Function *chosen)
{
    if (chosen->owner && !native->sources)
        return refuse("%s\nneeds an object, which only its class's header can declare; check its "
                      "source instead",
                      function_signature(chosen));
    if (!choose_scratch(native->told, chosen, &native->common.scratch))
        return false;
    Function *function = keep_copy(chosen, sizeof *chosen);
    if (chosen->is_template &&
        !instantiate(native->sources, chosen, native->told->claims.contract, function))
        return refuse_uncallable(function_signature(chosen),
                                 "compiles with none of the usual arguments", form_of(chosen));
    native->plan = (Plan){function->name, function_signature(function),
                          chosen->is_foreign || !native->sources ? 0 : chosen->line,
                          .bindings = bindings_as_told(function, native->told)};
    native->cpp = function->is_cpp;
    APPEND(&native->imports, *function);
    if (function->is_exported && !function->owner)
        native->linked = function->linked;
    if (!first_complete(&native->plan.bindings))
        return refuse_unbound(function, &native->plan);
    /* A library's function is reached by its address, which no class can guard. */
    if (function->is_private && native->sources)
        words_add(&native->sources->flags.own[0], "-fno-access-control");
    return true;
}

static bool refuse_several(const char *file, const Functions *best)
{
    Words choices = {0};
    EACH (const Function, each, best) {
        const char *signature = function_signature(each);
        /* Only its whole signature tells it from another of its name. */
        bool has_namesakes = count_named(best, each->name) > 1;
        ADD_WORDS(&choices, has_namesakes ? kept("--symbol %s", shell_word(signature)) : signature);
    }
    return refuse(
        "%s has several functions that can be a search; choose one with --symbol or --call:%s",
        file, listed_choices(choices));
}

const char *name_in_source(const char *wanted)
{
    if (!wanted || starts_with(wanted, "_Z"))
        return NULL;
    const char *end = strrchr(wanted, '(');
    const char *start = end;
    while (start && start > wanted && !strchr(" *&", start[-1]))
        start--;
    return end ? base_name(kept("%.*s", (int)(end - start), start)) : wanted;
}

static Functions functions_wanted(const Functions *all, const char *wanted)
{
    Functions named = functions_named(all, wanted);
    if (named.count || !wanted || !strchr(wanted, '('))
        return named;
    Functions any = functions_named(all, NULL);
    EACH (const Function, each, &any)
        if (strcmp(function_signature(each), wanted) == 0)
            APPEND(&named, *each);
    return named;
}

Functions with_templates_typed(Functions functions)
{
    EACH (Function, each, &functions)
        if (each->is_template)
            *each = with_guessed_types(each, 0, 1);
    return functions;
}

static Functions searches_in(const Functions *all, const char *wanted, const Spec *told)
{
    Functions named = with_templates_typed(functions_wanted(all, wanted));
    return likeliest_searches(&named, wanted, told);
}

static bool plan_by_name(Native *native)
{
    const Spec *told = native->told;
    Survey survey;
    if (!survey_native(native, name_in_source(told->symbol), NULL, &survey))
        return false;
    Functions best =
        searches_in(&survey.functions, survey.renamed ? survey.renamed : told->symbol, told);
    if (!best.count) {
        Symbol chosen;
        if (!name_by_symbols(native, &survey, &chosen))
            return false;
        if (!function_linked(&survey.functions, chosen.name)) {
            native->linked = chosen.name;
            return plan_without_types(told, chosen.written, &native->plan);
        }
        best = searches_in(&survey.functions, chosen.name, told);
    }
    return best.count > 1 ? refuse_several(told->name, &best) : plan_function(native, best.list);
}

bool plan_native(Native *native)
{
    if (!choose_scratch(native->told, NULL, &native->common.scratch))
        return false;
    if (!(native->told->call ? plan_expression(native) : plan_by_name(native)))
        return false;
    native->plan.passing_count = 1;
    if (native->sources)
        native->cpp = flags_say_cpp(&native->sources->flags, 0);
    return true;
}
