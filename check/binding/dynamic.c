/* A parameter without a type is taken for a string, unless its name says that it is a number. The first two
 * always are. */
#include "check/binding/roles.h"

static bool is_length(const Parameter *parameter)
{
    return read_parameter_name(parameter->name).is_length_of_any_type;
}

/* These two are about the last of its first `count` parameters. */
static bool is_start(const Function *f, size_t count, unsigned declared)
{
    if (count <= SIDES)
        return false;
    const Parameter *last = &f->parameters[count - 1];
    if (read_parameter_name(last->name).is_start)
        return true;
    return (declared & FROM_START) && !is_length(last);
}

static bool may_be_omitted(const Function *f, size_t count)
{
    if (count <= f->constructed)
        return false;
    if (count > f->count - f->optional)
        return true;
    bool is_setting = meanings_of(f->parameters[count - 1].name) & WORD_SETTING;
    return f->lets_omit && count > SIDES && is_setting;
}

const Function *with_types_from_names(const Function *function, unsigned declared)
{
    Function *typed = keep_copy(function, sizeof *function);
    size_t count = function->count;
    while (may_be_omitted(function, count) && !is_start(function, count, declared))
        count--;
    typed->optional = function->count - count;
    if (is_start(function, count, declared)) {
        typed->optional += may_be_omitted(function, count) ? 1 : 0;
        typed->parameters[--count].type.kind = TYPE_INTEGER;
    }
    for (Parameter *each = typed->parameters; each < typed->parameters + count; each++) {
        if (count > SIDES && is_length(each))
            each->type = (Type){TYPE_INTEGER, .maximum = SIZE_MAX};
        else
            each->type = (Type){TYPE_STRING, SIZE_MAX, .is_character = true, .maker = "$p"};
    }
    return typed;
}
