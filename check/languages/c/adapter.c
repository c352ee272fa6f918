#include "check/languages/c/adapter.h"

#include "check/repro/literals.h"
#include "check/spec/tokens.h"

#include <string.h>

#define IMPORT "kmpcheck_imports[%zu].address"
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
    if (shape_is_pointer(shape))
        none = "0";
    else if (shape_question(shape) == ALL)
        none = "";
    return kept("\n#ifdef __cpp_exceptions\ntry {\n#endif\n%s\n"
                "#ifdef __cpp_exceptions\n" CATCH_OWN_EXCEPTIONS "#endif\nreturn %s;",
                statement, none);
}

static const char *number_type(const Claims *claims)
{
    return answers_in_64_bits(claims) ? "kmpcheck_long" : "kmpcheck_index";
}

static const char *statement_for(bool cpp, const Claims *claims, const Binding *binding,
                                 const char *call)
{
    Shape shape = claims->shape;
    if (shape == SHAPE_PRINTED)
        return kept("(void)(%s);%s", call, cpp ? " kmpcheck::flush();" : "");
    if (shape == SHAPE_LIST)
        return kept("kmpcheck::list((%s), kmpcheck_found, kmpcheck_context);", call);
    if (binding->result.kind == TYPE_POSITION)
        return kept("return (void *)%s((%s)%s);", cpp ? "kmpcheck::position" : "", call,
                    binding->result.opener ? binding->result.opener : "");
    if (binding->result.kind == TYPE_OPTIONAL)
        return kept("return kmpcheck::index((%s));", call);
    return kept("return (%s)((%s));", number_type(claims), call);
}

const char *adapter_entry(bool cpp, const char *name, const Candidate *candidate, const char *call)
{
    const Claims *claims = &candidate->claims;
    const Binding *binding = candidate->binding;
    Shape shape = claims->shape;
    size_t unit = unit_size(claims->contract);
    const char *start = claims->contract & FROM_START ? START_PARAMETER : "";
    const char *body = statement_for(cpp, claims, binding, call);
    if (candidate->call.catches)
        body = catching(body, shape);
    if (cpp)
        body = kept("kmpcheck::Call kmpcheck_call(text); %s", body);
    if (shape_question(shape) == ALL)
        return entry_point(cpp, unit, "void", name, kept("%s" LISTENER, start), body);
    if (binding->result.kind != TYPE_POSITION)
        return entry_point(cpp, unit, number_type(claims), name, start, body);
    if (shape != SHAPE_STRSTR)
        return entry_point(cpp, unit, "void *", name, start, body);
    const char *bytes = argument_type(cpp, unit);
    return kept("%svoid *%s(%stext, %spattern) {\n%s\n}\n", cpp ? "extern \"C\" " : "", name, bytes,
                bytes, body);
}

const char *imported(const Function *function, size_t slot)
{
    Words types = {0};
    for (size_t i = 0; i < function->count; i++)
        ADD_WORDS(&types, function->parameters[i].type.declared);
    if (types.count < function->count || function->owner || !function->result.declared)
        return NULL;
    return kept("((%s (*)(%s))" IMPORT ")", function->result.declared, words_joined(&types, ", "),
                slot);
}

const char *looked_up(const char *symbol)
{
    return kept("dlsym(library, %s)", literal_of_text(symbol, true));
}

const char *with_lookups(const char *call, const Functions *imports)
{
    for (size_t slot = 0; slot < imports->count; slot++)
        call = replaced(call, kept(IMPORT, slot), looked_up(imports->list[slot].linked));
    return call;
}

static void define(Words *definitions, const Type *type)
{
    if (type->definition)
        words_add_once(definitions, type->definition);
}

const char *import_definitions(const Functions *imports)
{
    Words definitions = {0};
    EACH (const Function, each, imports) {
        define(&definitions, &each->result);
        for (size_t i = 0; i < each->count; i++)
            define(&definitions, &each->parameters[i].type);
    }
    return words_joined(&definitions, "");
}

const char *import_declarations(const Functions *imports)
{
    Words symbols = {0};
    EACH (const Function, each, imports)
        ADD_WORDS(&symbols, each->linked);
    return kept(
        "%sstruct kmpcheck_import { const char *name; void *address; } kmpcheck_imports[] = "
        "{%s{0, 0}};\n",
        import_definitions(imports), words_framed(&symbols, "{\"", "\", 0}, "));
}

static const Function *function_at(const Functions *functions, const char *at)
{
    EACH (const Function, each, functions) {
        size_t length = strlen(each->name);
        if (strncmp(at, each->name, length) == 0 && token_is(token_at(at + length), "("))
            return each;
    }
    return NULL;
}

const char *with_imports(const char *expression, const Functions *library, Functions *imports)
{
    const char *done = "";
    const char *rest = expression;
    for (Token token = token_at(expression); token.length; token = token_after(token)) {
        bool may_be_name = token.start >= rest && token_is_name(token);
        const Function *function = may_be_name ? function_at(library, token.start) : NULL;
        if (!function)
            continue;
        const char *callee = imported(function, imports->count);
        if (!callee)
            return NULL;
        APPEND(imports, *function);
        done = kept("%s%.*s%s", done, (int)(token.start - rest), rest, callee);
        rest = token.start + strlen(function->name);
    }
    return kept("%s%s", done, rest);
}
