/* What follows from one assignment of roles, and how likely it is. */
#include "check/binding/roles.h"

enum {
    FOR_TEXT_FIRST = 1,
    FOR_NAMED_SIDE = 3,
    FOR_NAMED_START = 4,
    FOR_EXTENT = 4,
    FOR_ADJACENT_EXTENT = 8,
    AGAINST_INTEGER_ARRAYS = 2, /* which are more often a search's tables */
};

static Part part_at(const Roles *r, size_t index)
{
    return r->call.arguments[index].part;
}

static bool is_named_as_extent(const Roles *r, size_t index)
{
    return part_at(r, index) == LENGTH ? r->names[index].is_length : r->names[index].is_end;
}

static bool has_extent_at(const Roles *r, size_t side, size_t distance)
{
    return r->extents[side] == r->starts[side] + distance;
}

static int weight_of_extent(const Roles *r, size_t index, size_t side)
{
    bool has_both = r->extents[TEXT] != NONE && r->extents[PATTERN] != NONE;
    /* As in (text, pattern, n, m), where both lie as far from their starts. */
    bool is_parallel = has_extent_at(r, TEXT, 2) && has_extent_at(r, PATTERN, 2);
    bool is_adjacent = is_parallel || has_extent_at(r, side, 1);
    bool is_told_by_name = r->names[index].is_sure || is_named_as_extent(r, index);
    bool is_told_by_place = is_adjacent && (has_both || index + 1 < r->call.count);
    if (!is_told_by_name && !is_told_by_place)
        return -FOR_EXTENT;
    return is_adjacent ? FOR_ADJACENT_EXTENT : FOR_EXTENT;
}

/* It is beyond doubt only as in text_length, or as the n of (text, n, pattern, m) with types to match.
 * After both strings, an m or a size may just as well be a hash's modulus. */
static bool is_extent_in_doubt(const Roles *r, size_t index, size_t side)
{
    if (!is_named_as_extent(r, index))
        return true;
    if (r->names[index].is_sure)
        return false;
    if (is_dynamic(r->call.function) || !has_extent_at(r, side, 1))
        return true;
    size_t other = side == TEXT ? PATTERN : TEXT;
    return index + 1 != r->starts[other] && !has_extent_at(r, other, 1);
}

static void weigh(const Roles *r, size_t index, Binding *binding)
{
    const ParameterName *name = &r->names[index];
    Argument *argument = &binding->call.arguments[index];
    if (argument->part == GAP) {
        binding->gaps++;
        return;
    }
    if (argument->part == FROM) {
        binding->rank += name->is_start ? FOR_NAMED_START : 0;
        binding->start = r->call.function->parameters[index].name;
        return;
    }
    bool is_on_named_side = (name->side == TEXT_SIDE) == (argument->side == TEXT);
    if (name->side != NO_SIDE)
        binding->rank += is_on_named_side ? FOR_NAMED_SIDE : -FOR_NAMED_SIDE;
    if (argument->part == UNITS)
        return;
    binding->rank += weight_of_extent(r, index, argument->side);
    argument->is_in_doubt = is_extent_in_doubt(r, index, argument->side);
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

static bool has_length(const Roles *r, size_t side)
{
    return r->extents[side] != NONE && part_at(r, r->extents[side]) == LENGTH;
}

static bool is_canonical(const Roles *r)
{
    for (size_t i = 0; i < r->call.count; i++)
        if (!type_at(r, i)->is_plain && type_at(r, i)->kind != TYPE_INTEGER)
            return false;
    if (r->starts[TEXT] != 0 || r->call.function->owner)
        return false;
    bool ends_with_start = r->from + 1 == r->call.count;
    size_t count = ends_with_start ? r->from : r->call.count;
    bool is_paired = has_length(r, TEXT) && has_extent_at(r, TEXT, 1) && has_length(r, PATTERN) &&
                     has_extent_at(r, PATTERN, 1);
    return count == 2 || (count == 4 && is_paired);
}

static bool has_plain_types(const Roles *r)
{
    for (size_t i = 0; i < r->call.count; i++)
        if (!type_at(r, i)->is_plain)
            return false;
    return r->call.function->result.is_plain && r->call.count == r->call.function->count;
}

static bool has_whole_side(const Roles *r, size_t side)
{
    if (r->starts[side] == NONE)
        return false;
    const Type *start = type_at(r, r->starts[side]);
    if (r->extents[side] == NONE)
        return !start->is_iterator;
    /* A string needs no second length. */
    return start->kind != TYPE_STRING || r->names[r->extents[side]].is_length;
}

static bool have_one_unit(const Type *text, const Type *pattern, const Type *result)
{
    size_t unit = larger(text->unit, pattern->unit);
    if (unit > 1 && text->unit != pattern->unit)
        return false;
    return result->kind != TYPE_POSITION || result->unit <= 1 || result->unit == unit;
}

/* Names give way only to the usual order: the text before the pattern, and n before m. */
static bool defies_names(const Roles *r)
{
    for (size_t i = 0; i < r->call.count; i++) {
        const Argument *argument = &r->call.arguments[i];
        if (argument->part >= FROM ||
            !is_against_name(&r->names[i], argument->part, argument->side))
            continue;
        if (r->starts[PATTERN] < r->starts[TEXT])
            return true;
        if (argument->part == LENGTH && r->names[i].is_sure &&
            r->extents[PATTERN] < r->extents[TEXT])
            return true;
    }
    return false;
}

static void set_limits(const Roles *r, Binding *b)
{
    b->max_text = longest(r, TEXT);
    b->max_pattern = longest(r, PATTERN);
    /* A search that measures one argument in an int will measure the other so too. */
    if (b->text_terminated)
        b->max_text = larger(b->max_pattern, INT32_MAX);
    if (b->pattern_terminated)
        b->max_pattern = b->max_text;
    limit_by_result(b);
    if (r->from != NONE)
        b->max_start = type_at(r, r->from)->maximum;
}

bool binding_of_roles(const Roles *r, Binding *binding)
{
    const Function *function = r->call.function;
    if (!has_whole_side(r, TEXT) || !has_whole_side(r, PATTERN) || defies_names(r))
        return false;
    const Type *text = type_at(r, r->starts[TEXT]);
    const Type *pattern = type_at(r, r->starts[PATTERN]);
    if (!have_one_unit(text, pattern, &function->result))
        return false;
    Binding b = {r->call,
                 function->result,
                 .text_terminated = is_unmeasured(r, TEXT),
                 .pattern_terminated = is_unmeasured(r, PATTERN),
                 .unit = larger(text->unit, pattern->unit),
                 .of_characters = text->is_character,
                 .canonical = is_canonical(r),
                 .is_pattern_first = r->starts[PATTERN] < r->starts[TEXT]};
    b.has_lengths = !b.text_terminated || !b.pattern_terminated;
    b.may_be_bounded = has_length(r, TEXT) && (text->kind == TYPE_POSITION || is_dynamic(function));
    b.is_plain = b.canonical && has_plain_types(r);
    b.as_strstr = r->call.count == 2 && function->result.kind == TYPE_POSITION;
    set_limits(r, &b);
    /* A strnstr with an end pointer can take no bound past its text, but a NUL still ends that. */
    if (b.pattern_terminated && !b.may_be_bounded && r->is_bounded)
        b.text_terminated = true;
    /* Beside a pattern that a NUL ends, an `end` says where to stop in such a text, and is no length. */
    if (b.pattern_terminated && has_length(r, TEXT) && !r->is_bounded && !(r->declared & BOUNDED))
        b.has_end_in_string =
            r->names[r->extents[TEXT]].is_end && !r->names[r->extents[TEXT]].is_length;
    if (b.has_end_in_string)
        b.text_terminated = true;
    b.rank = b.is_pattern_first ? 0 : FOR_TEXT_FIRST;
    if (b.unit > 1 && !b.of_characters)
        b.rank -= AGAINST_INTEGER_ARRAYS;
    for (size_t i = 0; i < r->call.count; i++)
        weigh(r, i, &b);
    size_t next = r->call.count;
    if (next < function->count && r->names[next].is_start && r->from == NONE)
        b.kept_default = function->parameters[next].name;
    *binding = b;
    return true;
}
