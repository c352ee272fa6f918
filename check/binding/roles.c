/* Gives each parameter of a function a role, in every way that its type allows. */
#include "check/binding/roles.h"

enum { LONGEST_SIGNATURE = 8 };

bool is_against_name(const ParameterName *name, Part part, size_t side)
{
    if (name->is_sure && (name->side == TEXT_SIDE) != (side == TEXT))
        return true;
    return part == LENGTH && name->is_setting;
}

static bool can_be_end(const Roles *r, const Type *type, size_t side)
{
    if (type->kind != TYPE_POSITION || !type->maker || r->starts[side] == NONE)
        return false;
    const Type *start = type_at(r, r->starts[side]);
    return start->kind == TYPE_POSITION && start->is_plain == type->is_plain &&
           larger(start->unit, 1) == larger(type->unit, 1);
}

static bool can_be(const Roles *r, size_t index, Part part, size_t side)
{
    const Type *type = type_at(r, index);
    if (!r->overrides_names && is_against_name(&r->names[index], part, side))
        return false;
    if (part == LENGTH)
        return type->kind == TYPE_INTEGER && !type->is_character;
    if (part == UNITS)
        return (type->kind == TYPE_POSITION || type->kind == TYPE_STRING) && type->maker;
    return can_be_end(r, type, side);
}

static bool can_be_from(const Roles *r, size_t index)
{
    const Parameter *parameter = &r->call.function->parameters[index];
    if (parameter->type.kind != TYPE_INTEGER || r->from != NONE)
        return false;
    if (r->names[index].is_start)
        return true;
    bool is_length = r->names[index].is_length && !is_listed(parameter->name, "k l");
    return (r->declared & FROM_START) && !is_length;
}

static void assign(Roles *r, size_t index, Buffer *found);

/* `holder` is where the roles note which parameter has that one. */
static void assign_as(Roles *r, size_t index, Part part, size_t side, size_t *holder, Buffer *found)
{
    *holder = index;
    r->call.arguments[index] = (Argument){part, .side = side};
    assign(r, index + 1, found);
    *holder = NONE;
}

static void assign(Roles *r, size_t index, Buffer *found)
{
    if (index == r->call.count) {
        Binding binding;
        if (binding_of_roles(r, &binding))
            buffer_add(found, &binding, sizeof binding);
        return;
    }
    for (size_t side = 0; side < SIDES; side++)
        for (unsigned part = UNITS; part <= LENGTH; part++) {
            size_t *holder = part == UNITS ? &r->starts[side] : &r->extents[side];
            if (*holder == NONE && can_be(r, index, (Part)part, side))
                assign_as(r, index, (Part)part, side, holder, found);
        }
    if (can_be_from(r, index))
        assign_as(r, index, FROM, TEXT, &r->from, found);
    r->call.arguments[index] = (Argument){.part = GAP};
    assign(r, index + 1, found);
}

/* Parameters with defaults are left out, unless the text or the pattern is among them. A start that
 * has one is tried both ways. */
Buffer assign_roles(const Function *function, unsigned declared, bool overrides_names)
{
    Roles r = {{.function = function},
               declared,
               overrides_names,
               .is_bounded = naming_of(function->name, NULL, declared).meanings & DECLARES_BOUND,
               .starts = {NONE, NONE},
               .extents = {NONE, NONE},
               .from = NONE};
    for (size_t i = 0; i < function->count; i++)
        r.names[i] = read_parameter_name(function->parameters[i].name);
    Buffer found = {0};
    size_t most = smaller(function->count, LONGEST_SIGNATURE);
    size_t required = function->count - function->optional;
    for (r.call.count = required; !found.size && r.call.count <= most; r.call.count++)
        assign(&r, 0, &found);
    bool takes_next = r.call.count == required + 1 && r.call.count <= most;
    bool guesses_start = !(declared & IGNORE_NAME) || (declared & FROM_START);
    if (takes_next && guesses_start && can_be_from(&r, required))
        assign(&r, 0, &found);
    return found;
}
