/* A template has types only once it is used, so it is given arguments until some compile. */
#include "check/languages/c/native.h"

#include "check/languages/c/writing.h"

#include <string.h>

/* NULL is a pointer. */
static const char *const guesses[] = {"basic_string", "vector", "basic_string_view", NULL};

static const char *character_in(const char *written, size_t unit)
{
    if (strstr(written, "wstring") || strstr(written, "wchar_t"))
        return "wchar_t";
    if (unit == 2 || strstr(written, "u16string") || strstr(written, "char16_t"))
        return "char16_t";
    if (unit == 4 || strstr(written, "u32string") || strstr(written, "char32_t"))
        return "char32_t";
    return "char";
}

static Type guessed_type(const Parameter *parameter, size_t guess, bool many, size_t unit)
{
    const char *written = parameter->type.written;
    const char *character = character_in(written, unit);
    size_t size = larger(character_size(character), 1);
    const Type pointer = {TYPE_POSITION,
                          .maker = size == 1 ? "$p" : kept("(const %s *)$p", character),
                          .maximum = SIZE_MAX,
                          .unit = size,
                          .is_character = size > 1,
                          .is_plain = true};
    if (strchr(written, '*'))
        return pointer;
    if (strstr(written, "string"))
        return standard_type(
            kept("std::%s<%s>", guesses[strstr(written, "view") ? 2 : 0], character));
    if (strstr(written, "vector") || strstr(written, "span"))
        return standard_type(
            kept(strstr(written, "span") ? "std::span<const %s>" : "std::vector<%s>", character));
    if (has_name(written, "bool"))
        return (Type){.kind = TYPE_BOOL};
    if (has_name(written, "int long short unsigned size_t ssize_t ptrdiff_t size_type") ||
        read_parameter_name(parameter->name).is_length)
        return integer_type(sizeof(size_t), false);
    return many || !guesses[guess] ? pointer
                                   : standard_type(kept("std::%s<%s>", guesses[guess], character));
}

Function with_guessed_types(const Function *template, size_t guess, size_t unit)
{
    Function function = *template;
    function.result.kind = TYPE_INTEGER;
    for (Parameter *each = function.parameters; each < function.parameters + function.count;
         each++) {
        const char *written = each->type.written;
        each->type = guessed_type(each, guess, function.count - function.optional > 3, unit);
        each->type.written = written;
        /* No temporary binds to such a reference. */
        if (count_mentions(written, "&") == 1 && !has_name(written, "const") && each->type.maker)
            each->type.maker = each->type.holder ? each->type.holder
                                                 : kept(LVALUE_HELPER "(%s)", each->type.maker);
    }
    return function;
}

static bool find_instance(const Survey *survey, const Function *template, Function *instance)
{
    size_t length = strlen(template->name);
    EACH (const Function, each, &survey->functions)
        if (strncmp(each->name, template->name, length) == 0 && each->name[length] == '<' &&
            each->count == template->count) {
            *instance = *each;
            instance->name = template->name;
            instance->optional = template->optional;
            instance->is_template = instance->is_overloaded = true;
            instance->is_exported = false;
            instance->result = survey->probed;
            return true;
        }
    return false;
}

bool instantiate(Sources *sources, const Function *template, unsigned declared, Function *instance)
{
    /* The guess is only about containers, and may change nothing. */
    const char *tried = "";
    for (size_t guess = 0; guess < COUNT_OF(guesses) && !refusal(); guess++) {
        Function guessed = with_guessed_types(template, guess, unit_size(declared));
        Bindings bindings = bindings_of(&guessed, declared);
        const Binding *binding = first_complete(&bindings);
        Survey survey;
        if (!binding || strcmp(write_call(&binding->call), tried) == 0)
            continue;
        tried = write_call(&binding->call);
        if (survey_another_call(sources, &binding->call, &survey) &&
            find_instance(&survey, template, instance))
            return true;
    }
    return false;
}
