/* Functions from short texts, as a front end would give them:
 *
 *     static int find(char* text, string pattern, size_t from=)    C or C++; = marks a default
 *     constructor void Finder::Finder(char* pattern); method int Finder::in(char* text)
 *     def find(text, pattern, start=)                              Python
 *     function find(text, pattern, from)                           JavaScript
 */
#ifndef TESTS_CHECK_BINDING_SIGNATURES_H
#define TESTS_CHECK_BINDING_SIGNATURES_H

#include "check/binding/binding.h"
#include "tests/check/rows.h"

#define LARGEST_SAFE_INTEGER (((uint64_t)1 << 53) - 1)

static inline Type type_spelled(const char *spelling)
{
#define UNITS_OF(size) .unit = (size), .maker = "$p"
    static const struct {
        const char *spelling;
        Type type;
    } types[] = {
        {"void*", {TYPE_POSITION, SIZE_MAX, UNITS_OF(0), .is_plain = true}},
        {"char*", {TYPE_POSITION, SIZE_MAX, UNITS_OF(1), .is_plain = true}},
        {"uint16_t*", {TYPE_POSITION, SIZE_MAX, UNITS_OF(2), .is_plain = true}},
        {"int*", {TYPE_POSITION, SIZE_MAX, UNITS_OF(4), .is_plain = true}},
        {"char16_t*",
         {TYPE_POSITION, SIZE_MAX, UNITS_OF(2), .is_plain = true, .is_character = true}},
        {"wchar_t*",
         {TYPE_POSITION, SIZE_MAX, UNITS_OF(4), .is_plain = true, .is_character = true}},
        {"iterator", {TYPE_POSITION, SIZE_MAX, UNITS_OF(1), .is_iterator = true}},
        {"string", {TYPE_STRING, SIZE_MAX, UNITS_OF(1)}},
        {"wstring", {TYPE_STRING, SIZE_MAX, UNITS_OF(4), .is_character = true}},
        {"slice32", {TYPE_STRING, UINT32_MAX, UNITS_OF(1)}},
        {"size_t", {TYPE_INTEGER, SIZE_MAX, .is_plain = true}},
        {"ptrdiff_t", {TYPE_INTEGER, PTRDIFF_MAX, .is_signed = true, .is_plain = true}},
        {"int", {TYPE_INTEGER, INT32_MAX, .is_signed = true}},
        {"short", {TYPE_INTEGER, INT16_MAX, .is_signed = true}},
        {"uint8_t", {TYPE_INTEGER, .maximum = UINT8_MAX}},
        {"wchar_t", {TYPE_INTEGER, INT32_MAX, .is_character = true}},
        {"optional", {TYPE_OPTIONAL, .maximum = SIZE_MAX}},
        {"vector<int>", {TYPE_LIST, .maximum = INT32_MAX}},
        {"bool", {.kind = TYPE_BOOL}},
        {"void", {.kind = TYPE_VOID}},
        {"object*", {.kind = TYPE_OTHER}},
    };
#undef UNITS_OF
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strcmp(spelling, types[i].spelling) == 0)
            return types[i].type;
    fail_msg("no row can have the type %s", spelling);
    return (Type){0};
}

static inline void add_parameter(Function *f, char *text)
{
    char *mark = strchr(text, '=');
    if (mark) {
        *mark = '\0';
        f->optional++;
    }
    Words words = words_of(text);
    if (!words.count)
        return;
    Type dynamic = {TYPE_DYNAMIC, f->lets_omit ? LARGEST_SAFE_INTEGER : PTRDIFF_MAX, .written = ""};
    const char *name = words.count > 1 ? words.list[1] : "";
    f->parameters[f->count++] = is_dynamic(f) ? (Parameter){words.list[0], dynamic}
                                              : (Parameter){name, type_spelled(words.list[0])};
}

static inline Function function_spelled(const char *text)
{
    Words parts = words_split(text, "(,)");
    Words head = words_of(parts.list[0]);
    const char *result = head.list[head.count - 2];
    Function f = {head.list[head.count - 1],
                  .linked = "",
                  .is_constructor = words_contain(&head, "constructor"),
                  .is_private = words_contain(&head, "private"),
                  .is_exported = !words_contain(&head, "static"),
                  .is_local = words_contain(&head, "static"),
                  .is_alias = words_contain(&head, "alias"),
                  .is_template = words_contain(&head, "template"),
                  .is_foreign = words_contain(&head, "foreign"),
                  .lets_omit = strcmp(result, "function") == 0,
                  .result.kind = TYPE_DYNAMIC};
    if (!is_listed(result, "def function"))
        f.result = type_spelled(result);
    if (f.is_constructor || words_contain(&head, "method"))
        f.owner = kept("%.*s", (int)strcspn(f.name, ":."), f.name);
    for (size_t i = 1; i < parts.count; i++)
        add_parameter(&f, parts.list[i]);
    return f;
}

/* They have semicolons between. */
static inline Functions functions_spelled(const char *text)
{
    Functions all = {0};
    Words each = words_split(text, ";");
    EACH_WORD (one, &each)
        APPEND(&all, function_spelled(one));
    return all;
}

/* The last of them, with its constructor if it has one. */
static inline const Function *last_function(const char *text)
{
    Functions all = functions_spelled(text);
    Functions joined = functions_named(&all, NULL);
    assert_int_equal(joined.count, all.count);
    return &joined.list[joined.count - 1];
}

/* Such as "text, text + n, pattern, m?, _", with ? for what is in doubt and _ for a gap. */
static inline const char *spell_call(const Call *call)
{
    if (call->expression)
        return call->expression;
    Words words = {0};
    for (size_t i = 0; i < call->count; i++) {
        const Argument *argument = &call->arguments[i];
        const char *side = side_in_call(argument->side);
        const char *doubt = argument->is_in_doubt ? "?" : "";
        if (argument->part == GAP)
            words_add(&words, "_");
        else if (argument->part == UNITS)
            words_add(&words, "%s", side);
        else if (argument->part == UNITS_END)
            words_add(&words, "%s + %s%s", side, number_in_call(call, i), doubt);
        else
            words_add(&words, "%s%s", number_in_call(call, i), doubt);
    }
    return words_joined(&words, ", ");
}

#endif
