#include "cli/spec_forms.h"

#include "check/spec/allowed.h"
#include "cli/option_table.h"

#include <string.h>

const char *given_value(const Option *option, const Spec *spec)
{
    if (option->type == NOT_IN_SPEC)
        return NULL;
    if (option->show)
        return option->show(spec);
    if (option->text)
        return *option->text;
    if (option->size)
        return *option->size == option->usual ? NULL : kept("%zu", *option->size);
    return spec->claims.contract & option->clause ? "" : NULL;
}

void print_replay_arguments(Buffer *line, const Spec *spec, Allowed also, const char *file)
{
    Options options = {.subject = *spec};
    if (spec->call)
        options.subject.symbol = NULL;
    /* The table comes first, so that its usual values are those of the spec as it was given. */
    const Option *table = option_table(&options);
    options.subject.claims.allowed = allowed_union(spec->claims.allowed, also);
    buffer_print_word(line, "vectors");
    for (const Option *option = table; option->name; option++) {
        const char *value = given_value(option, &options.subject);
        if (value && !option->clause) {
            buffer_print(line, " --%s", option->name);
            buffer_print_word(line, value);
        }
    }
    buffer_print(line, "%s", contract_options(spec->claims.contract | also.contract));
    bool looks_like_option = file[0] == '-' && file[1];
    buffer_print_word(line, looks_like_option ? kept("./%s", file) : file);
    if (spec->flags.count)
        buffer_print_word(line, "--");
    for (size_t i = 0; i < spec->flags.count; i++)
        buffer_print_word(line, spec->flags.list[i]);
}

const char *json_key(const Option *option)
{
    char *key = kept("%s", option->key ? option->key : option->name);
    for (char *dash; (dash = strchr(key, '-'));)
        *dash = '_';
    return key;
}

static cJSON *json_value(SpecType type, const char *value)
{
    if (type == SPEC_TEXT)
        return json_text(value);
    if (type == SPEC_FLAG)
        return cJSON_CreateTrue();
    if (type == SPEC_NUMBER)
        return cJSON_CreateRaw(value); /* a double would round a large one */
    cJSON *list = cJSON_CreateArray();
    for (char *rest = kept("%s", value); rest;)
        cJSON_AddItemToArray(list, json_text(strsep(&rest, ",")));
    return list;
}

cJSON *spec_json(const Spec *spec)
{
    Options options = {.subject = *spec};
    cJSON *json = cJSON_CreateObject();
    for (const Option *option = option_table(&options); option->name; option++) {
        const char *value = given_value(option, spec);
        if (value)
            cJSON_AddItemToObject(json, json_key(option), json_value(option->type, value));
    }
    cJSON *flags = spec->flags.count ? cJSON_AddArrayToObject(json, "flags") : NULL;
    for (size_t i = 0; i < spec->flags.count; i++)
        cJSON_AddItemToArray(flags, json_text(spec->flags.list[i]));
    return json;
}

bool spec_is_empty(const Spec *spec)
{
    Options options = {.subject = *spec};
    for (const Option *option = option_table(&options); option->name; option++)
        if (given_value(option, spec))
            return false;
    return spec->flags.count == 0;
}
