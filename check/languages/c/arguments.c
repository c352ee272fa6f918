/* Spells a call in C or C++, once each parameter has its role. */
#include "check/binding/roles.h"

#include "check/binding/advice.h"

#include <string.h>

static const char *const bytes_names[SIDES] = {"text", "pattern"};
static const char *const length_names[SIDES] = {"n", "m"};

static const char *filled(const char *maker, const char *bytes, const char *length)
{
    Buffer out = {0};
    for (const char *at = maker; *at; at++)
        if (*at == '$')
            buffer_print(&out, "%s", *++at == 'p' ? bytes : length);
        else
            buffer_add(&out, at, 1);
    return buffer_keep(&out);
}

/* Without exact types, a call might go to another function of the name. */
static bool needs_casts(const Function *function)
{
    return function->is_overloaded ||
           (function->is_cpp && is_listed(function->name, "search find count find_end search_n"));
}

/* `length` is given for n or m where the parameter is a length or an end. */
static const char *argument(const Roles *r, size_t index, const char *length)
{
    const Type *type = type_at(r, index);
    if (r->parts[index] == GAP)
        return blank_for(r->function->parameters[index].name);
    const char *bytes = bytes_names[r->sides[index]];
    if (r->parts[index] == FROM)
        length = "from";
    if (r->parts[index] == LENGTH || r->parts[index] == FROM)
        return needs_casts(r->function) && !(type->is_plain && !type->is_signed)
                   ? kept("(%s)%s", type->declared, length)
                   : length;
    /* An answer may point into the copy, which must then still be there. */
    bool held = type->holder && r->function->result.kind == TYPE_POSITION;
    const char *start =
        filled(held ? type->holder : type->maker, bytes, length_names[r->sides[index]]);
    if (r->parts[index] == START)
        return start;
    return strstr(start, "void *)") ? filled(type->maker, kept("(%s + %s)", bytes, length), "")
                                    : kept("%s + %s", start, length);
}

static const char *joined(const char *const *arguments, size_t from, size_t to)
{
    Buffer out = {0};
    for (size_t i = from; i < to; i++)
        buffer_print(&out, "%s%s", i > from ? ", " : "", arguments[i]);
    return buffer_keep(&out);
}

static const char *call_with(const Function *f, const char *const *arguments, size_t count)
{
    const char *rest = joined(arguments, f->constructed, count);
    if (f->owner)
        return kept("%s(%s).%s(%s)", f->owner, joined(arguments, 0, f->constructed),
                    base_name(f->name), rest);
    return kept("%s%s(%s)", f->is_template && !strchr(f->name, ':') ? "::" : "", f->name, rest);
}

const char *form_of(const Function *function)
{
    const char *blanks[MOST_PARAMETERS] = {0};
    for (size_t i = 0; i < function->count; i++)
        blanks[i] = blank_for(function->parameters[i].name);
    return call_with(function, blanks, function->count - function->optional);
}

static bool is_extent(const Roles *r, size_t index)
{
    return r->parts[index] == LENGTH || r->parts[index] == END;
}

/* It is beyond doubt only as in text_length, or as the n of (text, n, pattern, m). After both strings,
 * an m or a size may just as well be a hash's modulus. */
static bool is_extent_in_doubt(const Roles *r, size_t index)
{
    if (!is_extent(r, index))
        return false;
    size_t side = r->sides[index];
    bool lies_between = index == r->starts[side] + 1 && index + 1 == r->starts[1 - side];
    bool is_paired =
        index == r->starts[side] + 1 && r->extents[1 - side] == r->starts[1 - side] + 1;
    return !is_named_as_extent(r, index) || !(r->names[index].is_sure || lies_between || is_paired);
}

/* With this in place of one side's length. */
static const char *call_of(const Roles *r, size_t side, const char *length)
{
    const char *arguments[MOST_PARAMETERS] = {0};
    for (size_t i = 0; i < r->count; i++)
        arguments[i] = argument(r, i, r->sides[i] == side ? length : length_names[r->sides[i]]);
    return call_with(r->function, arguments, r->count);
}

static const char *form_with_doubts(const Roles *r)
{
    const char *arguments[MOST_PARAMETERS] = {0};
    bool has_blank = false;
    for (size_t i = 0; i < r->count; i++) {
        bool is_blank = r->parts[i] == GAP || r->parts[i] == FROM || is_extent_in_doubt(r, i);
        arguments[i] = is_blank ? blank_for(r->function->parameters[i].name)
                                : argument(r, i, length_names[r->sides[i]]);
        has_blank = has_blank || is_blank;
    }
    return has_blank ? call_with(r->function, arguments, r->count) : form_of(r->function);
}

void write_calls(const Roles *r, Binding *binding)
{
    binding->call = call_of(r, TEXT, length_names[TEXT]);
    binding->form = form_with_doubts(r);
    for (size_t side = 0; side < SIDES && !binding->gaps; side++) {
        size_t extent = r->extents[side];
        if (extent == NONE || !is_extent_in_doubt(r, extent))
            continue;
        const char *name = r->function->parameters[extent].name;
        LengthCalls *calls = &binding->lengths[side];
        calls->parameter = *name ? name : kept("%zu", extent + 1);
        calls->shortened = call_of(r, side, SHORT_LENGTHS[side]);
        if (type_at(r, r->starts[side])->kind == TYPE_STRING)
            calls->zeroed = call_of(r, side, ZERO_LENGTHS[side]);
    }
}
