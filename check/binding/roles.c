/* Gives each parameter of a function a role, in every way that makes a search of it. */
#include "check/binding/roles.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_SIGNATURE = 8, MOST_BINDINGS = 12 };

static bool is_against_name(const Roles *r, size_t index, Part part, size_t side)
{
    const ParameterName *name = &r->names[index];
    if (name->is_sure && (name->side == TEXT_SIDE) != (side == TEXT))
        return true;
    return part == LENGTH && name->is_setting;
}

static void weigh(const Roles *r, size_t index, Binding *binding)
{
    const ParameterName *name = &r->names[index];
    Part part = r->parts[index];
    size_t side = r->sides[index];
    if (part == GAP) {
        binding->gaps++;
        return;
    }
    if (part == FROM) {
        binding->rank += name->is_start ? 4 : 0;
        binding->start = r->function->parameters[index].name;
        return;
    }
    if (is_against_name(r, index, part, side))
        binding->is_against_names = true;
    if (name->side != NO_SIDE)
        binding->rank += (name->side == TEXT_SIDE) == (side == TEXT) ? 3 : -3;
    if (part == START)
        return;
    bool telling = name->is_sure || is_named_as_extent(r, index);
    bool both = r->extents[TEXT] != NONE && r->extents[PATTERN] != NONE;
    /* As in (text, pattern, n, m), where both lie as far from their starts. */
    bool parallel =
        both && index == r->starts[side] + 2 && r->extents[1 - side] == r->starts[1 - side] + 2;
    bool adjacent = parallel || index == r->starts[side] + 1;
    bool unlikely = !telling && !(adjacent && (both || index + 1 < r->count));
    binding->rank += unlikely ? -4 : 4 + 4 * adjacent;
}

static size_t longest(const Roles *r, size_t side)
{
    uint64_t most = type_at(r, r->starts[side])->maximum;
    if (r->extents[side] != NONE && type_at(r, r->extents[side])->maximum < most)
        most = type_at(r, r->extents[side])->maximum;
    return most < SIZE_MAX ? (size_t)most : SIZE_MAX;
}

static bool is_unmeasured(const Roles *r, size_t side)
{
    return r->extents[side] == NONE && type_at(r, r->starts[side])->kind == TYPE_POSITION;
}

static void note_order(const Roles *r, Binding *binding)
{
    size_t count = r->count - (r->from + 1 == r->count);
    bool pairs = count == 4 && r->starts[PATTERN] == 2 && r->extents[TEXT] == 1 &&
                 r->extents[PATTERN] == 3 && r->parts[1] == LENGTH && r->parts[3] == LENGTH;
    binding->canonical = r->starts[TEXT] == 0 && !r->function->owner && (pairs || count == 2);
    binding->is_plain = r->function->result.is_plain && r->count == r->function->count;
    for (size_t i = 0; i < r->count; i++) {
        const Type *type = type_at(r, i);
        binding->canonical = binding->canonical && (type->is_plain || type->kind == TYPE_INTEGER);
        binding->is_plain = binding->is_plain && type->is_plain;
    }
    binding->is_plain = binding->is_plain && binding->canonical;
    binding->is_text_first = r->starts[TEXT] < r->starts[PATTERN];
    binding->as_strstr = r->count == 2 && r->function->result.kind == TYPE_POSITION;
}

static void add_binding(Roles *r)
{
    for (size_t side = 0; side < SIDES; side++) {
        if (r->starts[side] == NONE)
            return;
        const Type *start = type_at(r, r->starts[side]);
        size_t extent = r->extents[side];
        /* An iterator's container has no NUL, and a string needs no second length. */
        if (extent == NONE ? is_unmeasured(r, side) && strchr(start->maker, '.')
                           : start->kind == TYPE_STRING && !r->names[extent].is_length)
            return;
    }
    const Type *text = type_at(r, r->starts[TEXT]);
    const Type *result = &r->function->result;
    size_t unit = larger(text->unit, type_at(r, r->starts[PATTERN])->unit);
    if (unit > 1 && text->unit != type_at(r, r->starts[PATTERN])->unit)
        return;
    if (result->kind == TYPE_POSITION && result->unit > 1 && result->unit != unit)
        return;
    Binding b = {.result = *result,
                 .text_terminated = is_unmeasured(r, TEXT),
                 .pattern_terminated = is_unmeasured(r, PATTERN),
                 .max_text = longest(r, TEXT),
                 .max_pattern = longest(r, PATTERN),
                 .max_start = r->from == NONE ? 0 : type_at(r, r->from)->maximum,
                 .unit = unit,
                 .of_characters = text->is_character,
                 .may_be_bounded = text->kind == TYPE_POSITION && r->extents[TEXT] != NONE &&
                                   r->parts[r->extents[TEXT]] == LENGTH,
                 .rank = r->starts[TEXT] < r->starts[PATTERN]};
    /* Arrays of integers are more often a search's tables. */
    b.rank -= unit > 1 && !b.of_characters ? 2 : 0;
    b.has_lengths = !b.text_terminated || !b.pattern_terminated;
    /* A search that measures one argument in an int will measure the other so too. */
    b.max_text = b.text_terminated ? larger(b.max_pattern, INT32_MAX) : b.max_text;
    b.max_pattern = b.pattern_terminated ? b.max_text : b.max_pattern;
    /* A strnstr with an end pointer can take no bound past its text, but a NUL still ends that. */
    if (b.pattern_terminated && !b.may_be_bounded && r->is_bounded)
        b.text_terminated = true;
    limit_by_result(&b);
    for (size_t i = 0; i < r->count; i++)
        weigh(r, i, &b);
    note_order(r, &b);
    if (b.is_against_names && !b.is_text_first)
        return;
    if (r->count < r->function->count && r->names[r->count].is_start && r->from == NONE)
        b.kept_default = r->function->parameters[r->count].name;
    write_calls(r, &b);
    buffer_add(&r->found, &b, sizeof b);
}

static bool can_be(const Roles *r, size_t index, Part part, size_t side)
{
    const Type *type = type_at(r, index);
    if (!r->overrides_names && is_against_name(r, index, part, side))
        return false;
    if (part == LENGTH)
        return type->kind == TYPE_INTEGER && !is_listed(type->written, "char");
    if (part == START)
        return (type->kind == TYPE_POSITION || type->kind == TYPE_STRING) && type->maker;
    return type->kind == TYPE_POSITION && type->maker && r->starts[side] != NONE &&
           type_at(r, r->starts[side])->kind == TYPE_POSITION &&
           type_at(r, r->starts[side])->is_plain == type->is_plain &&
           larger(type_at(r, r->starts[side])->unit, 1) == larger(type->unit, 1);
}

static bool can_be_from(const Roles *r, size_t index)
{
    const Parameter *parameter = &r->function->parameters[index];
    if (parameter->type.kind != TYPE_INTEGER || r->from != NONE)
        return false;
    bool is_length = r->names[index].is_length && !is_listed(parameter->name, "k l");
    return r->names[index].is_start || ((r->declared & FROM_START) && !is_length);
}

static void assign(Roles *r, size_t index)
{
    if (index == r->count) {
        add_binding(r);
        return;
    }
    for (size_t side = 0; side < SIDES; side++)
        for (unsigned part = START; part < FROM; part++) {
            size_t *holder = part == START ? &r->starts[side] : &r->extents[side];
            if (*holder != NONE || !can_be(r, index, (Part)part, side))
                continue;
            *holder = index;
            r->parts[index] = (Part)part;
            r->sides[index] = side;
            assign(r, index + 1);
            *holder = NONE;
        }
    if (can_be_from(r, index)) {
        r->parts[r->from = index] = FROM;
        assign(r, index + 1);
        r->from = NONE;
    }
    r->parts[index] = GAP;
    assign(r, index + 1);
}

static int by_rank(const void *a, const void *b)
{
    const Binding *x = a;
    const Binding *y = b;
    return x->rank != y->rank ? y->rank - x->rank : strcmp(y->call, x->call);
}

/* Parameters with defaults are left out, unless the text or the pattern is among them. A start that
 * has one is tried both ways. */
static void assign_all(Roles *r)
{
    const Function *function = r->function;
    size_t most = smaller(function->count, LONGEST_SIGNATURE);
    size_t required = function->count - function->optional;
    for (r->count = required; !r->found.size && r->count <= most; r->count++)
        assign(r, 0);
    bool guesses_start = !(r->declared & IGNORE_NAME) || (r->declared & FROM_START);
    if (r->count == required + 1 && r->count <= most && can_be_from(r, required) && guesses_start)
        assign(r, 0);
}

static Bindings ranked_bindings(const Function *function, unsigned declared, bool overrides_names)
{
    Roles r = {function,
               .declared = declared,
               .overrides_names = overrides_names,
               .is_bounded = naming_of(function->name, NULL, declared).meanings & DECLARES_BOUND,
               .starts = {NONE, NONE},
               .extents = {NONE, NONE},
               .from = NONE};
    if (function->is_constructor || !is_readable(&function->result))
        return (Bindings){0};
    for (size_t i = 0; i < function->count; i++)
        r.names[i] = read_parameter_name(function->parameters[i].name);
    assign_all(&r);
    size_t count = r.found.size / sizeof(Binding);
    Bindings bindings = {buffer_keep(&r.found), 0};
    qsort(bindings.list, count, sizeof(Binding), by_rank);
    /* One with gaps is only ever a suggestion, so the best of those is enough. */
    for (size_t i = 0; i < count; i++) {
        const Binding *each = &bindings.list[i];
        if (i == 0 || each->canonical || (!each->gaps && bindings.count < MOST_BINDINGS))
            bindings.list[bindings.count++] = *each;
    }
    return bindings;
}

Bindings bindings_of(const Function *function, unsigned declared)
{
    return ranked_bindings(function, declared, false);
}

Bindings bindings_text_first(const Function *function, unsigned declared)
{
    return ranked_bindings(function, declared, true);
}

const Binding *first_complete(const Bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++)
        if (!bindings->list[i].gaps)
            return &bindings->list[i];
    return NULL;
}
