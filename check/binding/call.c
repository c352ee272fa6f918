/* What follows from an expression and from the type of its result. */
#include "check/binding/binding.h"

#include "check/binding/names.h"
#include "check/signature/tokens.h"

#include <string.h>

bool is_readable(const Type *result)
{
    return result->kind != TYPE_OTHER && result->kind != TYPE_STRING && result->kind != TYPE_WIDE;
}

static void limit(Binding *binding, uint64_t most)
{
    binding->max_text = most < binding->max_text ? (size_t)most : binding->max_text;
    binding->max_pattern = most < binding->max_pattern ? (size_t)most : binding->max_pattern;
}

void limit_by_result(Binding *binding)
{
    const Type *result = &binding->result;
    /* The maximum itself may say none, or be the count of the empty pattern. */
    if (result->kind != TYPE_POSITION && result->maximum && result->maximum < PTRDIFF_MAX)
        limit(binding, result->maximum - 1);
    /* Nothing says how wide the numbers are that it prints. */
    if (result->kind == TYPE_VOID)
        limit(binding, INT32_MAX);
}

Binding binding_of_call(const char *call, const Functions *used)
{
    Binding b = {call,
                 used->probed,
                 !has_name(call, "n"),
                 !has_name(call, "m"),
                 .max_text = SIZE_MAX,
                 .max_pattern = SIZE_MAX};
    b.has_lengths = !b.text_terminated || !b.pattern_terminated;
    if (!is_readable(&b.result))
        die("the call gives %s, from which no answer can be read\n"
            "Let it give a pointer or iterator, an integer, a bool or a container of integers.",
            b.result.written ? b.result.written : "a value");
    bool typed = false;
    for (const Function *f = used->list; f < used->list + used->count; f++) {
        if (!strstr(call, base_name(f->name)))
            continue;
        typed = true;
        for (const Parameter *p = f->parameters; p < f->parameters + f->count; p++)
            if (p->type.kind == TYPE_STRING ||
                (p->type.kind == TYPE_INTEGER && !names_a_setting(p->name) &&
                 (p->type.maximum >= INT32_MAX || names_a_length(p->name))))
                limit(&b, p->type.maximum);
        /* A cast may hide that the function itself answers in an int. */
        if (f->result.kind == TYPE_INTEGER && f->result.maximum >= INT32_MAX)
            limit(&b, f->result.maximum < PTRDIFF_MAX ? f->result.maximum - 1 : SIZE_MAX);
    }
    /* Neither a macro nor a copy is known to take gigabytes. */
    if (!typed || strstr(call, "string(") || strstr(call, "vector<"))
        limit(&b, INT32_MAX);
    limit_by_result(&b);
    return b;
}
