/* Gives each parameter of a function a role, in every way that makes a search of it. */
#include "check/binding/binding.h"

#include "check/binding/names.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_SIGNATURE = 8, MOST_BINDINGS = 12 };

typedef enum { START, LENGTH, END, FROM, GAP } Part;
enum { TEXT, PATTERN, SIDES };

typedef struct {
    const Function *function;
    size_t count; /* of the parameters that get an argument */
    unsigned declared;
    Part parts[MOST_PARAMETERS];
    size_t sides[MOST_PARAMETERS];
    size_t starts[SIDES], extents[SIDES]; /* which parameter that is, or NONE */
    size_t from;                          /* the same for the offset to start from */
    Buffer found;
} Roles;

static const char *const bytes_names[SIDES] = {"text", "pattern"};
static const char *const length_names[SIDES] = {"n", "m"};

static const Type *type_at(const Roles *r, size_t index)
{
    return &r->function->parameters[index].type;
}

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

static const char *gap_argument(const Parameter *parameter)
{
    if (has_ending(parameter->type.written, "*"))
        return "NULL";
    bool zero = parameter->type.kind == TYPE_BOOL ||
                (names_a_setting(parameter->name) && !strstr(parameter->name, "prime") &&
                 !strstr(parameter->name, "mod"));
    return zero                                                     ? "0"
           : *parameter->name && !is_listed(parameter->name, "n m") ? parameter->name
                                                                    : "VALUE";
}

/* Without exact types, a call might go to another function of the name. */
static bool needs_casts(const Function *function)
{
    return function->is_overloaded ||
           (function->is_cpp && is_listed(function->name, "search find count find_end search_n"));
}

static const char *argument(const Roles *r, size_t index)
{
    const Type *type = type_at(r, index);
    if (r->parts[index] == GAP)
        return gap_argument(&r->function->parameters[index]);
    const char *bytes = bytes_names[r->sides[index]];
    const char *length = r->parts[index] == FROM ? "from" : length_names[r->sides[index]];
    if (r->parts[index] == LENGTH || r->parts[index] == FROM)
        return needs_casts(r->function) && !(type->is_plain && !type->is_signed)
                   ? kept("(%s)%s", type->declared, length)
                   : length;
    /* An answer may point into the copy, which must then still be there. */
    bool held = type->holder && r->function->result.kind == TYPE_POSITION;
    const char *start = filled(held ? type->holder : type->maker, bytes, length);
    if (r->parts[index] == START)
        return start;
    return strstr(start, "void *)") ? filled(type->maker, kept("(%s + %s)", bytes, length), "")
                                    : kept("%s + %s", start, length);
}

static const char *arguments(const Roles *r, size_t from, size_t to)
{
    Buffer out = {0};
    for (size_t i = from; i < to; i++)
        buffer_print(&out, "%s%s", i > from ? ", " : "", argument(r, i));
    return buffer_keep(&out);
}

static const char *call_of(const Roles *r)
{
    const Function *f = r->function;
    const char *rest = arguments(r, f->constructed, r->count);
    if (f->owner)
        return kept("%s(%s).%s(%s)", f->owner, arguments(r, 0, f->constructed), base_name(f->name),
                    rest);
    return kept("%s%s(%s)", f->is_template && !strchr(f->name, ':') ? "::" : "", f->name, rest);
}

static void weigh(const Roles *r, size_t index, Binding *binding)
{
    const char *name = r->function->parameters[index].name;
    Part part = r->parts[index];
    size_t side = r->sides[index];
    bool sure;
    NamedSide named = side_of_name(name, &sure);
    if (part == GAP) {
        binding->gaps++;
        return;
    }
    if (part == FROM) {
        binding->rank += names_a_start(name) ? 4 : 0;
        return;
    }
    binding->rank += named == NO_SIDE ? 0 : (named == TEXT_SIDE) == (side == TEXT) ? 3 : -3;
    if (part == START)
        return;
    bool telling = sure || (part == LENGTH ? names_a_length(name) : names_an_end(name));
    bool both = r->extents[TEXT] != NONE && r->extents[PATTERN] != NONE;
    /* As in (text, pattern, n, m), where both lie as far from their starts. */
    bool parallel =
        both && index == r->starts[side] + 2 && r->extents[1 - side] == r->starts[1 - side] + 2;
    bool adjacent = parallel || index == r->starts[side] + 1;
    bool doubtful = !telling && !(adjacent && (both || index + 1 < r->count));
    binding->rank += doubtful ? -4 : 4 + 4 * adjacent;
    binding->doubtful = binding->doubtful || doubtful;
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
                           : start->kind == TYPE_STRING &&
                                 !names_a_length(r->function->parameters[extent].name))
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
    b.text_terminated = b.text_terminated || (b.pattern_terminated && !b.may_be_bounded &&
                                              names_a_bounded_search(r->function->name));
    limit_by_result(&b);
    for (size_t i = 0; i < r->count; i++)
        weigh(r, i, &b);
    note_order(r, &b);
    b.call = call_of(r);
    buffer_add(&r->found, &b, sizeof b);
}

static bool can_be(const Roles *r, size_t index, Part part, size_t side)
{
    const Parameter *parameter = &r->function->parameters[index];
    const Type *type = &parameter->type;
    bool sure;
    NamedSide named = side_of_name(parameter->name, &sure);
    if (sure && (named == TEXT_SIDE) != (side == TEXT))
        return false;
    if (part == LENGTH)
        return type->kind == TYPE_INTEGER && !is_listed(type->written, "char") &&
               !names_a_setting(parameter->name);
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
    bool is_length = names_a_length(parameter->name) && !is_listed(parameter->name, "k l");
    return parameter->type.kind == TYPE_INTEGER && r->from == NONE &&
           (names_a_start(parameter->name) || ((r->declared & FROM_START) && !is_length));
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

Bindings bindings_of(const Function *function, unsigned declared)
{
    Roles r = {function,
               function->count - function->optional,
               declared,
               .starts = {NONE, NONE},
               .extents = {NONE, NONE},
               .from = NONE};
    bool possible = !function->is_constructor && is_readable(&function->result);
    /* Parameters with defaults are left out, unless the text, the pattern or a start is among them. */
    r.count += r.count < function->count && can_be_from(&r, r.count);
    for (; possible && !r.found.size && r.count <= smaller(function->count, LONGEST_SIGNATURE);
         r.count++)
        assign(&r, 0);
    size_t count = r.found.size / sizeof(Binding);
    Bindings bindings = {buffer_keep(&r.found), 0};
    qsort(bindings.list, count, sizeof(Binding), by_rank);
    /* One with gaps is only ever a suggestion, so the best of those is enough. */
    for (size_t i = 0; i < count && bindings.count < MOST_BINDINGS; i++)
        if (i == 0 || !bindings.list[i].gaps)
            bindings.list[bindings.count++] = bindings.list[i];
    return bindings;
}

const Binding *first_complete(const Bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++)
        if (!bindings->list[i].gaps)
            return &bindings->list[i];
    return NULL;
}
