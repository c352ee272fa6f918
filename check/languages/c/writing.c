#include "check/languages/c/writing.h"

#include "check/languages/c/types/types.h"

#include <string.h>

static const char *declared(const char *type, const char *name)
{
    bool joined = !*type || !*name || has_ending(type, "* &");
    return kept("%s%s%s", type, joined ? "" : " ", name);
}

static const char *with_parameters(const char *name, const Function *function, size_t from,
                                   size_t to)
{
    Words parameters = {0};
    for (const Parameter *p = function->parameters + from; p < function->parameters + to; p++)
        ADD_WORDS(&parameters, declared(p->type.written, p->name));
    return kept("%s(%s)", name, words_joined(&parameters, ", "));
}

const char *function_signature(const Function *f)
{
    const char *name = declared(f->is_constructor ? "" : f->result.written, f->name);
    const char *own = with_parameters(name, f, f->constructed, f->count);
    return f->constructed ? kept("%s and %s", with_parameters(f->owner, f, 0, f->constructed), own)
                          : own;
}

static const char *filled(const char *maker, const char *units, const char *length)
{
    return replaced(replaced(maker, "$p", units), "$n", length);
}

/* Without exact types, a call might go to another function of the name. */
static bool needs_casts(const Function *function)
{
    return function->is_overloaded ||
           (function->is_cpp && is_listed(function->name, "search find count find_end search_n"));
}

static const char *write_argument(const Call *call, size_t index)
{
    const Function *function = call->function;
    const Type *type = &function->parameters[index].type;
    Argument argument = call->arguments[index];
    if (argument.part == GAP)
        return blank_for(function->parameters[index].name);
    const char *number = number_in_call(call, index);
    if (argument.part == LENGTH || argument.part == FROM) {
        bool is_size = type->is_plain && !type->is_signed;
        return needs_casts(function) && !is_size ? kept("(%s)%s", type->declared, number) : number;
    }
    const char *units = side_in_call(argument.side);
    /* C++ cannot add to a pointer to void. */
    if (argument.part == UNITS_END && (type->needs & CAST_TO_VOID))
        return filled(type->maker, kept("(%s + %s)", units, number), "");
    /* An answer may point into the copy, which must then still be there. */
    bool is_held = type->holder && function->result.kind == TYPE_POSITION;
    const char *whole = argument.side == TEXT ? "n" : "m";
    const char *start = filled(is_held ? type->holder : type->maker, units,
                               type->may_ignore_length ? number : whole);
    return argument.part == UNITS ? start : kept("%s + %s", start, number);
}

static const char *callee_of(const Function *f)
{
    if (f->owner)
        return f->owner;
    return f->is_template && !strchr(f->name, ':') ? kept("::%s", f->name) : f->name;
}

const char *write_call_of(const Call *call, const char *callee)
{
    Words arguments = {0};
    for (size_t i = 0; i < call->count; i++)
        ADD_WORDS(&arguments, write_argument(call, i));
    return call_with(call->function, callee, &arguments);
}

const char *write_call(const Call *call)
{
    return call->expression ? call->expression : write_call_of(call, callee_of(call->function));
}

const char *form_of(const Function *function)
{
    return call_with_blanks(function, callee_of(function), function->count - function->optional);
}

const char *write_form(const Call *call)
{
    if (call->expression)
        return "<FUNCTION>(text, n, pattern, m)";
    if (!call->function->result.written)
        return kept("%s(<ARGUMENTS>)", call->function->name);
    Call form = *call;
    bool has_blank = false;
    for (Argument *each = form.arguments; each < form.arguments + form.count; each++) {
        if (each->part == FROM || each->is_in_doubt)
            each->part = GAP;
        has_blank = has_blank || each->part == GAP;
    }
    return has_blank ? write_call(&form) : form_of(call->function);
}

unsigned headers_of_call(const Call *call)
{
    if (call->expression)
        return headers_in_expression(call->expression);
    unsigned needs = 0;
    for (size_t i = 0; i < call->count; i++)
        needs |= call->function->parameters[i].type.needs;
    return needs & ANY_HEADER;
}
