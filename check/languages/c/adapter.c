#include "check/languages/c/adapter.h"

#include "check/languages/c/entry.h"
#include "check/spec/tokens.h"

#include <string.h>

#define LISTENER ", kmpcheck_listener *kmpcheck_found, void *kmpcheck_context"

/* What the C++ library throws for a bad index or size is a fault, and not the search's own word. */
#define CATCH_OWN_EXCEPTIONS                                                                       \
    "} catch (const std::out_of_range &error) {\n"                                                 \
    "std::string what = error.what();\n"                                                           \
    "if (what.find(\"(which is \") + 1 || what == \"basic_string\" || what == \"vector\") "        \
    "throw;\n"                                                                                     \
    "} catch (const std::length_error &) { throw;\n"                                               \
    "} catch (const std::bad_alloc &) { throw;\n"                                                  \
    "} catch (...) {}\n"

static const char *catching(const char *statement, Shape shape)
{
    const char *none = kept("%d", CAUGHT_EXCEPTION);
    if (shape <= SHAPE_STRSTR)
        none = "0";
    else if (shape_question(shape) == ALL)
        none = "";
    return kept("\n#ifdef __cpp_exceptions\ntry {\n#endif\n%s\n"
                "#ifdef __cpp_exceptions\n" CATCH_OWN_EXCEPTIONS "#endif\nreturn %s;",
                statement, none);
}

static const char *statement_for(bool cpp, Shape shape, const Binding *binding)
{
    const char *call = binding->call;
    if (shape == SHAPE_PRINTED)
        return kept("(void)(%s);%s", call, cpp ? " kmpcheck::flush();" : "");
    if (shape == SHAPE_LIST)
        return kept("kmpcheck::list((%s), kmpcheck_found, kmpcheck_context);", call);
    if (binding->result.kind == TYPE_POSITION)
        return kept("return (void *)%s((%s));", cpp ? "kmpcheck::position" : "", call);
    if (binding->result.kind == TYPE_OPTIONAL)
        return kept("return kmpcheck::index((%s));", call);
    return kept("return (kmpcheck_index)((%s));", call);
}

const char *adapter_entry(bool cpp, const char *name, const Claims *claims, const Binding *binding)
{
    Shape shape = claims->shape;
    size_t unit = unit_size(claims->contract);
    const char *start = claims->contract & FROM_START ? START_PARAMETER : "";
    const char *body = statement_for(cpp, shape, binding);
    if (binding->catches)
        body = catching(body, shape);
    if (cpp)
        body = kept("kmpcheck::Call kmpcheck_call(text); %s", body);
    if (shape_question(shape) == ALL)
        return entry_point(cpp, unit, "void", name, kept("%s" LISTENER, start), body);
    if (binding->result.kind != TYPE_POSITION)
        return entry_point(cpp, unit, "kmpcheck_index", name, start, body);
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
