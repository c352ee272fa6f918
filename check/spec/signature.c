#include "check/spec/signature.h"

#include <string.h>

static void print_declared(Buffer *out, const char *type, const char *name)
{
    bool joined = !*type || !*name || has_ending(type, "* &");
    buffer_print(out, "%s%s%s", type, joined ? "" : " ", name);
}

static void print_parameters(Buffer *out, const Function *function, size_t from, size_t to)
{
    buffer_print(out, "(");
    for (size_t i = from; i < to; i++) {
        buffer_print(out, "%s", i > from ? ", " : "");
        print_declared(out, function->parameters[i].type.written, function->parameters[i].name);
    }
    buffer_print(out, ")");
}

const char *function_signature(const Function *function)
{
    Buffer out = {0};
    if (function->constructed) {
        buffer_print(&out, "%s", function->owner);
        print_parameters(&out, function, 0, function->constructed);
        buffer_print(&out, " and ");
    }
    print_declared(&out, function->is_constructor ? "" : function->result.written, function->name);
    print_parameters(&out, function, function->constructed, function->count);
    return buffer_keep(&out);
}

const char *base_name(const char *name)
{
    const char *start = name;
    size_t depth = 0;
    for (const char *at = name; *at; at++) {
        depth += *at == '<';
        depth -= *at == '>' && depth;
        start = !depth && (*at == ':' || *at == '.') ? at + 1 : start;
    }
    return strchr(start, '<') ? kept("%.*s", (int)strcspn(start, "<"), start) : start;
}

bool is_called(const char *name, const char *wanted)
{
    size_t length = strlen(name);
    size_t start = length - smaller(strlen(wanted), length);
    return strcmp(name + start, wanted) == 0 && (start == 0 || strchr(":.", name[start - 1]));
}
