/* The code that is compiled after a subject in order to call it. */
#include "check/languages/c/adapter.h"

#include "check/bundle.h"
#include "check/languages/c/types/types.h"
#include "check/languages/c/writing.h"
#include "check/spec/tokens.h"

#define ENTRY_TYPES                                                                                \
    "typedef __SIZE_TYPE__ kmpcheck_size;\n"                                                       \
    "typedef __PTRDIFF_TYPE__ kmpcheck_index;\n"                                                   \
    "typedef __INT64_TYPE__ kmpcheck_long;\n"                                                      \
    "typedef void kmpcheck_listener(void *, __UINT64_TYPE__);\n"

/* Sets the subject's macros aside for this code alone, since a call may need them. The words that
 * __SIZE_TYPE__ stands for are among them: contest code has `#define int long long`. */
static const char *without_macros(const char *code)
{
    Words names = words_of("int long unsigned");
    for (Token token = token_at(code); token.length; token = token_after(token))
        if (token_is_name(token) && *token.start != '_')
            words_add_once(&names, token_text(token));
    return kept("%s%s%s%s", words_framed(&names, "#pragma push_macro(\"", "\")\n"),
                words_framed(&names, "#undef ", "\n"), code,
                words_framed(&names, "#pragma pop_macro(\"", "\")\n"));
}

const char *entry_prelude(bool cpp, unsigned headers)
{
    return kept("#undef text\n#undef pattern\n#undef n\n#undef m\n"
                "#ifndef NULL\n#define NULL %s\n#endif\n%s%s%s",
                cpp ? "__null" : "((void *)0)", include_lines(cpp ? headers : 0),
                without_macros(ENTRY_TYPES),
                cpp ? without_macros(read_text(unbundle("adapter.hpp")))
                    : "#pragma GCC diagnostic error \"-Wint-conversion\"\n"
                      "#pragma GCC diagnostic error \"-Wimplicit-function-declaration\"\n");
}

const char *argument_type(bool cpp, size_t unit)
{
    if (cpp)
        return "const char *";
    return unit == 1 ? "void *" : kept("__UINT%zu_TYPE__ *", 8 * unit);
}

const char *entry_point(bool cpp, size_t unit, const char *result, const char *name,
                        const char *more_parameters, const char *body)
{
    const char *bytes = argument_type(cpp, unit);
    return kept(
        "#line 1 \"--call\"\n%s%s %s(%stext, kmpcheck_size n, %spattern, kmpcheck_size m%s) {\n"
        "#line 1\n%s\n}\n",
        cpp ? "extern \"C\" " : "", result, name, bytes, bytes, more_parameters, body);
}

const char *entry_probe(bool cpp, const Call *call, const char *written)
{
    const char *body =
        cpp ? kept("auto call = [&] { return %s; };\ncall();\ndecltype(call()) *" PROBE_VARIABLE
                   ";",
                   written)
            : kept("__typeof__(%s) *" PROBE_VARIABLE ";\n(void)(%s);", written, written);
    const char *start = call_has_start(call) ? START_PARAMETER : "";
    return kept("%s%s", entry_prelude(cpp, headers_of_call(call)),
                entry_point(cpp, 1, "void", PROBE_FUNCTION, start, body));
}
