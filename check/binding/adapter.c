#include "check/binding/adapter.h"

#include "check/signature/tokens.h"
#include "check/subject/entry.h"

#include <string.h>

#define LISTENER ", kmpcheck_listener *kmpcheck_found, void *kmpcheck_context"

const char *adapter_entry(bool cpp, const char *name, const Claims *claims, const Binding *binding)
{
    Shape shape = claims->shape;
    size_t unit = unit_size(claims->contract);
    const char *start = claims->contract & FROM_START ? START_PARAMETER : "";
    const char *call = binding->call;
    const char *opening = cpp ? "kmpcheck::Call kmpcheck_call(text); " : "";
    if (shape == SHAPE_PRINTED)
        return entry_point(
            cpp, unit, "void", name, kept("%s" LISTENER, start),
            kept("%s(void)(%s);%s", opening, call, cpp ? " kmpcheck::flush();" : ""));
    if (shape == SHAPE_LIST)
        return entry_point(
            cpp, unit, "void", name, kept("%s" LISTENER, start),
            kept("%skmpcheck::list((%s), kmpcheck_found, kmpcheck_context);", opening, call));
    if (binding->result.kind != TYPE_POSITION)
        return entry_point(
            cpp, unit, "kmpcheck_index", name, start,
            kept("%sreturn %s((%s));", opening,
                 binding->result.kind == TYPE_OPTIONAL ? "kmpcheck::index" : "(kmpcheck_index)",
                 call));
    const char *body =
        kept("%sreturn (void *)%s((%s));", opening, cpp ? "kmpcheck::position" : "", call);
    if (shape != SHAPE_STRSTR)
        return entry_point(cpp, unit, "void *", name, start, body);
    const char *bytes = argument_type(cpp, unit);
    return kept("%svoid *%s(%stext, %spattern) {\n%s\n}\n", cpp ? "extern \"C\" " : "", name, bytes,
                bytes, body);
}

static bool declare(Buffer *declarations, const Type *type)
{
    if (type->definition && !strstr(buffer_text(declarations), type->definition))
        buffer_print(declarations, "%s", type->definition);
    return type->declared;
}

/* The function as an expression, or NULL. */
static const char *imported(Buffer *declarations, const Function *function, size_t slot)
{
    Buffer out = {0};
    bool declared = !function->owner && declare(declarations, &function->result);
    buffer_print(&out, "((%s (*)(", declared ? function->result.declared : "");
    for (size_t i = 0; declared && i < function->count; i++) {
        const Type *type = &function->parameters[i].type;
        declared = declare(declarations, type);
        buffer_print(&out, "%s%s", i ? ", " : "", declared ? type->declared : "");
    }
    buffer_print(&out, "))kmpcheck_imports[%zu].address)", slot);
    const char *expression = buffer_keep(&out);
    return declared ? expression : NULL;
}

static const Function *function_at(const Functions *functions, const char *at)
{
    for (const Function *each = functions->list; each < functions->list + functions->count;
         each++) {
        size_t length = strlen(each->name);
        if (strncmp(at, each->name, length) == 0 && token_is(token_at(at + length), "("))
            return each;
    }
    return NULL;
}

const char *library_declarations(const Functions *functions, const char *call,
                                 const char **rewritten)
{
    Buffer declarations = {0};
    Buffer table = {0};
    Buffer out = {0};
    size_t slots = 0;
    bool declared = true;
    for (Token token = token_at(call); token.length; token = token_after(token)) {
        const Function *function = token.start >= call && token_is_name(token)
                                       ? function_at(functions, token.start)
                                       : NULL;
        if (!function)
            continue;
        const char *expression = imported(&declarations, function, slots++);
        declared = declared && expression;
        buffer_print(&out, "%.*s%s", (int)(token.start - call), call, expression ? expression : "");
        buffer_print(&table, "{\"%s\", 0}, ", function->linked);
        call = token.start + strlen(function->name);
    }
    buffer_print(&out, "%s", call);
    *rewritten = buffer_keep(&out);
    buffer_print(&declarations,
                 "struct kmpcheck_import { const char *name; void *address; } "
                 "kmpcheck_imports[] = {%s{0, 0}};\n",
                 buffer_text(&table));
    buffer_free(&table);
    const char *text = buffer_keep(&declarations);
    return declared ? text : NULL;
}
