#include "check/languages/c/entry.h"

#include "check/bundle.h"
#include "check/spec/signature.h"
#include "check/spec/tokens.h"

#include <string.h>

#define ENTRY_TYPES                                                                                \
    "typedef __SIZE_TYPE__ kmpcheck_size;\n"                                                       \
    "typedef __PTRDIFF_TYPE__ kmpcheck_index;\n"                                                   \
    "typedef void kmpcheck_listener(void *, __UINT64_TYPE__);\n"

/* Sets the subject's macros aside for this code alone, since a call may need them. The words that
 * __SIZE_TYPE__ stands for are among them: contest code has `#define int long long`. */
static const char *without_macros(const char *code)
{
    Buffer before = {0};
    Buffer after = {0};
    for (Token token = token_at(kept("int long unsigned %s", code)); token.length;
         token = token_after(token)) {
        const char *name = kept("%.*s", (int)token.length, token.start);
        if (!token_is_name(token) || *name == '_')
            continue;
        buffer_print(&before, "#pragma push_macro(\"%s\")\n#undef %s\n", name, name);
        buffer_print(&after, "#pragma pop_macro(\"%s\")\n", name);
    }
    return kept("%s%s%s", (char *)buffer_keep(&before), code, (char *)buffer_keep(&after));
}

/* A template may take a container whose header it has no need of. */
static const char *includes_for(const char *call)
{
    static const char *const headers[] = {"string", "string_view", "vector", "span"};
    Buffer lines = {0};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        const char *use = strstr(call, kept("std::%s", headers[i]));
        if ((use && use[strlen("std::") + strlen(headers[i])] != '_') ||
            strstr(call, kept("std::basic_%s<", headers[i])))
            buffer_print(&lines, "#include <%s>\n", headers[i]);
    }
    return buffer_keep(&lines);
}

const char *entry_prelude(bool cpp, const char *call)
{
    return kept("#undef text\n#undef pattern\n#undef n\n#undef m\n"
                "#ifndef NULL\n#define NULL %s\n#endif\n%s%s%s",
                cpp ? "__null" : "((void *)0)", includes_for(cpp ? call : ""),
                without_macros(ENTRY_TYPES),
                cpp ? without_macros(bundled_text("adapter.hpp"))
                    : "#pragma GCC diagnostic error \"-Wint-conversion\"\n"
                      "#pragma GCC diagnostic error \"-Wimplicit-function-declaration\"\n");
}

bool takes_start(const char *call)
{
    bool used = false;
    for (Token token = token_at(call); token.length; token = token_after(token)) {
        Token next = token_after(token);
        bool is_scoped = token.start - call >= 2 && strncmp(token.start - 2, "::", 2) == 0;
        bool is_member = token.start > call && token.start[-1] == '.';
        if (!token_is(token, "from") || token_is(next, "(") || is_scoped || is_member)
            continue;
        /* A call that sets it has a variable of its own by that name. */
        if (next.start[0] == '=' && next.start[1] != '=')
            return false;
        used = true;
    }
    return used && has_name(call, "from");
}

const char *argument_type(bool cpp, size_t unit)
{
    return cpp         ? "const char *"
           : unit == 4 ? "__UINT32_TYPE__ *"
           : unit == 2 ? "__UINT16_TYPE__ *"
                       : "void *";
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

const char *entry_probe(bool cpp, const char *call)
{
    const char *body =
        cpp ? kept("auto call = [&] { return %s; };\ncall();\ndecltype(call()) *" PROBE_VARIABLE
                   ";",
                   call)
            : kept("__typeof__(%s) *" PROBE_VARIABLE ";\n(void)(%s);", call, call);
    return kept("%s%s", entry_prelude(cpp, call),
                entry_point(cpp, 1, "void", PROBE_FUNCTION,
                            takes_start(call) ? START_PARAMETER : "", body));
}
