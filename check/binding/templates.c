#include "check/binding/templates.h"

#include "check/binding/binding.h"
#include "check/binding/names.h"
#include "check/signature/tokens.h"
#include "check/signature/types.h"

#include <string.h>

/* NULL is a pointer. */
static const char *const guesses[] = {"std::basic_string<char>", "std::vector<char>",
                                      "std::basic_string_view<char>", NULL};

static Type guessed_type(const Parameter *parameter, size_t guess, bool many)
{
    const Type pointer = {TYPE_POSITION, .maker = "$p", .maximum = SIZE_MAX, .is_plain = true};
    const char *written = parameter->type.written;
    if (strchr(written, '*'))
        return pointer;
    if (strstr(written, "string"))
        return standard_type(guesses[strstr(written, "view") ? 2 : 0]);
    if (strstr(written, "vector") || strstr(written, "span"))
        return standard_type(strstr(written, "span") ? "std::span<const char>" : guesses[1]);
    if (has_name(written, "bool"))
        return (Type){.kind = TYPE_BOOL};
    if (has_name(written, "int long short unsigned size_t ssize_t ptrdiff_t size_type") ||
        names_a_length(parameter->name))
        return integer_type(sizeof(size_t), false);
    return many || !guesses[guess] ? pointer : standard_type(guesses[guess]);
}

Function with_guessed_types(const Function *template, size_t guess)
{
    Function function = *template;
    function.result.kind = TYPE_INTEGER;
    for (Parameter *each = function.parameters; each < function.parameters + function.count;
         each++) {
        const char *written = each->type.written;
        each->type = guessed_type(each, guess, function.count - function.optional > 3);
        each->type.written = written;
    }
    return function;
}

static bool find_instance(const Functions *functions, const Function *template, Function *instance)
{
    size_t length = strlen(template->name);
    for (const Function *each = functions->list; each < functions->list + functions->count; each++)
        if (strncmp(each->name, template->name, length) == 0 && each->name[length] == '<' &&
            each->count == template->count) {
            *instance = *each;
            instance->name = template->name;
            instance->optional = template->optional;
            instance->is_template = instance->is_overloaded = true;
            instance->is_exported = false;
            instance->result = functions->probed;
            return true;
        }
    return false;
}

bool instantiate(Sources *sources, const Function *template, Function *instance)
{
    const char *tried = "";
    for (size_t guess = 0; guess < COUNT_OF(guesses); guess++) {
        Function guessed = with_guessed_types(template, guess);
        Bindings bindings = bindings_of(&guessed);
        const Binding *binding = first_complete(&bindings);
        Survey survey;
        if (!binding || strcmp(binding->call, tried) == 0)
            continue;
        tried = binding->call;
        if (survey_another_call(sources, tried, &survey) &&
            find_instance(&survey.functions, template, instance))
            return true;
    }
    return false;
}
