#include "check/languages/c/types/types.h"

#include "base/system/paths.h"
#include "oracle/case.h"

#include <dwarf.h>
#include <string.h>

/* A type without its typedefs and qualifiers. */
typedef struct {
    Dwarf_Die die;
    int tag; /* 0 for void */
    bool constant;
    const char *alias; /* the innermost typedef */
    bool is_character; /* one of the typedefs is such as wchar_t */
} Bare;

static Bare bare_type(const TypeReader *reader, Dwarf_Die *holder)
{
    Bare bare = {.die = *holder};
    while (die_follow(&bare.die, DW_AT_type, &bare.die)) {
        int tag = dwarf_tag(&bare.die);
        bare.constant = bare.constant || tag == DW_TAG_const_type;
        if (tag == DW_TAG_typedef) {
            bare.alias = scoped_name(reader, &bare.die);
            bare.is_character = bare.is_character || character_size(bare.alias);
        } else if (tag != DW_TAG_const_type && tag != DW_TAG_volatile_type &&
                   tag != DW_TAG_restrict_type) {
            bare.tag = tag;
            break;
        }
    }
    return bare;
}

static bool is_reference(int tag)
{
    return tag == DW_TAG_reference_type || tag == DW_TAG_rvalue_reference_type;
}

static const char *as_written(const TypeReader *reader, Dwarf_Die *holder)
{
    Dwarf_Die die;
    if (!die_follow(holder, DW_AT_type, &die))
        return "void";
    int tag = dwarf_tag(&die);
    if (tag == DW_TAG_subroutine_type)
        return "function";
    if (dwarf_diename(&die) && tag != DW_TAG_pointer_type) {
        const char *name = scoped_name(reader, &die);
        const char *brief =
            reader->cpp && tag != DW_TAG_typedef ? standard_type(name).declared : NULL;
        if (brief)
            return brief;
        return tag == DW_TAG_structure_type && !reader->cpp ? kept("struct %s", name) : name;
    }
    const char *inner = as_written(reader, &die);
    bool indirect = has_ending(inner, "* &");
    if (tag == DW_TAG_pointer_type || tag == DW_TAG_array_type || is_reference(tag))
        return kept("%s%s%s", inner, indirect ? "" : " ", is_reference(tag) ? "&" : "*");
    return tag == DW_TAG_const_type && !indirect ? kept("const %s", inner) : inner;
}

static uint64_t encoding(Bare *bare)
{
    return bare->tag == DW_TAG_base_type ? die_number(&bare->die, DW_AT_encoding) : 0;
}

Type integer_type(size_t bytes, bool is_signed)
{
    static const char *const names[] = {"char", "short", "int", "long long"};
    size_t rank = bytes >= 8 ? 3 : bytes / 2;
    const char *name = rank == 3 && sizeof(long) == 8 ? "long" : names[rank];
    const char *sign = rank ? "" : "signed ";
    return (Type){TYPE_INTEGER, .maximum = UINT64_MAX >> (64 - (8U << rank) + is_signed),
                  .is_signed = is_signed, .is_plain = bytes == sizeof(size_t),
                  .declared = kept("%s%s", is_signed ? sign : "unsigned ", name)};
}

static Type scalar_type(const TypeReader *reader, Bare *bare)
{
    uint64_t kind = encoding(bare);
    if (kind == DW_ATE_boolean)
        return (Type){TYPE_BOOL, .declared = reader->cpp ? "bool" : "_Bool"};
    bool is_signed = kind == DW_ATE_signed || kind == DW_ATE_signed_char;
    if (!is_signed && kind != DW_ATE_unsigned && kind != DW_ATE_unsigned_char)
        return (Type){0};
    Type type = integer_type((size_t)dwarf_bytesize(&bare->die), is_signed);
    type.is_plain = (size_t)dwarf_bytesize(&bare->die) == reader->word_size;
    if (!reader->cpp && dwarf_bytesize(&bare->die) > (int)reader->word_size)
        type.declared = is_signed ? "long long" : "unsigned long long";
    /* Overloads tell long from long long. */
    type.declared = reader->cpp ? scoped_name(reader, &bare->die) : type.declared;
    return type;
}

/* NULL unless it is void, has one byte, or is an integer or a character of two or four. */
static const char *unit_name(const TypeReader *reader, Bare *bare)
{
    if (bare->tag == 0)
        return "void";
    uint64_t kind = encoding(bare);
    bool scalar = bare->tag == DW_TAG_enumeration_type ||
                  (bare->tag == DW_TAG_base_type && kind != DW_ATE_boolean);
    int size = dwarf_bytesize(&bare->die);
    bool is_integer = kind == DW_ATE_UTF || kind == DW_ATE_signed || kind == DW_ATE_unsigned;
    if (is_integer && (size == 2 || size == 4))
        return dwarf_diename(&bare->die);
    if (!scalar || size != 1)
        return NULL;
    return reader->headerless ? "char" : scoped_name(reader, &bare->die);
}

size_t character_size(const char *name)
{
    if (!name)
        return 0;
    if (strcmp(name, "wchar_t") == 0)
        return sizeof(wchar_t);
    if (strcmp(name, "char16_t") == 0)
        return 2;
    return strcmp(name, "char32_t") == 0 ? 4 : 0;
}

static Type pointer_to(const TypeReader *reader, const char *name, Bare *target)
{
    const char *declared = kept("%s%s *", target->constant ? "const " : "", name);
    bool converts = !reader->cpp || (target->constant && is_listed(name, "char void"));
    return (Type){TYPE_POSITION,
                  .maker = converts ? "$p" : kept("(%s)$p", declared),
                  .maximum = SIZE_MAX,
                  .unit = target->tag ? (size_t)dwarf_bytesize(&target->die) : 0,
                  .is_character = character_size(name) || target->is_character,
                  .is_plain = true,
                  .declared = declared,
                  .needs = !converts && !target->tag ? CAST_TO_VOID : 0U};
}

/* The members of a struct, or the parameters of a constructor, that might describe a string. */
typedef struct {
    size_t count;
    const char *names[3];
    Type types[3];
} Members;

static Type classify(const TypeReader *reader, Dwarf_Die *holder, bool nested);

static Members children_of(const TypeReader *reader, Dwarf_Die *parent, int tag)
{
    Members pair = {0};
    EACH_CHILD (child, parent) {
        /* A base class may have members of its own. */
        if (dwarf_tag(child) == DW_TAG_inheritance)
            pair.count += COUNT_OF(pair.types) + 1;
        if (dwarf_tag(child) != tag || die_has_flag(child, DW_AT_artificial) ||
            die_has_flag(child, DW_AT_external))
            continue;
        if (pair.count < COUNT_OF(pair.types)) {
            pair.names[pair.count] = dwarf_diename(child);
            pair.types[pair.count] = classify(reader, child, true);
        }
        pair.count++;
    }
    return pair;
}

/* A pointer and a length in either order, or two pointers. */
static Type string_of_pair(const Members *pair, const char *opening, const char *closing,
                           bool named)
{
    size_t start = pair->types[0].kind != TYPE_POSITION;
    const Type *pointer = &pair->types[start];
    const Type *other = &pair->types[1 - start];
    if (pair->count != 2 || pointer->kind != TYPE_POSITION)
        return (Type){0};
    bool is_end =
        other->kind == TYPE_POSITION && larger(other->unit, 1) == larger(pointer->unit, 1);
    bool lacks_names = named && !(pair->names[0] && pair->names[1]);
    if (lacks_names || (other->kind != TYPE_INTEGER && !is_end))
        return (Type){0};
    const char *values[2];
    values[start] = pointer->maker;
    bool needs_cast = !named && (!other->is_plain || other->is_signed);
    values[1 - start] = needs_cast ? kept("(%s)$n", other->declared) : "$n";
    if (is_end)
        values[1 - start] = kept("%s + $n", other->maker);
    for (size_t i = 0; named && i < 2; i++)
        values[i] = kept(".%s = %s", pair->names[i], values[i]);
    return (Type){TYPE_STRING, .maker = kept("%s%s, %s%s", opening, values[0], values[1], closing),
                  .maximum = other->maximum, .unit = pointer->unit,
                  .is_character = pointer->is_character};
}

/* A flag or an offset in their place must not be given a length. */
#define EXTENT_MEMBERS                                                                             \
    "*len *len_ *length *length_ *size *size_ *sz *used count n i a "                              \
    "*cap *cap_ *capacity *capacity_ *alloc* *max* *room"

/* A pointer, a length and a capacity. The object is made full, so those two need not be told apart. */
static Type string_with_capacity(const Members *members, const char *opening, bool named)
{
    size_t start = NONE;
    uint64_t most = SIZE_MAX;
    for (size_t i = 0; i < members->count; i++) {
        const Type *type = &members->types[i];
        const char *name = members->names[i];
        if (name && type->kind == TYPE_POSITION && start == NONE)
            start = i;
        else if (name && type->kind == TYPE_INTEGER && fits_pattern(name, EXTENT_MEMBERS))
            most = smaller(most, type->maximum);
        else
            return (Type){0};
    }
    if (start == NONE)
        return (Type){0};
    const Type *pointer = &members->types[start];
    Words values = {0};
    for (size_t i = 0; i < members->count; i++) {
        const char *cast = named ? "" : kept("(%s)", members->types[i].declared);
        words_add(&values, "%s%s", named ? kept(".%s = ", members->names[i]) : "",
                  i == start ? pointer->maker : kept("%s$n", cast));
    }
    return (Type){TYPE_STRING,
                  .maker = kept("%s%s}", opening, words_joined(&values, ", ")),
                  .maximum = most,
                  .unit = pointer->unit,
                  .is_character = pointer->is_character,
                  .has_capacity = true};
}

/* Whether it has constructors of its own, and if one takes a string, how to use that. */
static bool is_constructed(const TypeReader *reader, Bare *bare, const char *name, Type *type)
{
    bool any = false;
    EACH_CHILD (child, &bare->die) {
        const char *member = dwarf_diename(child);
        if (dwarf_tag(child) != DW_TAG_subprogram || !member ||
            die_has_flag(child, DW_AT_artificial) || strcmp(member, base_name(name)) != 0)
            continue;
        any = true;
        Members pair = children_of(reader, child, DW_TAG_formal_parameter);
        if (type->kind != TYPE_STRING)
            *type = string_of_pair(&pair, kept("%s(", name), ")", false);
    }
    return any;
}

static Type record_type(const TypeReader *reader, Bare *bare)
{
    bool tagged = dwarf_diename(&bare->die);
    const char *name = tagged ? scoped_name(reader, &bare->die) : bare->alias;
    if (!name)
        return (Type){0};
    if (starts_with(name, "std::") || starts_with(name, "__gnu_cxx::"))
        return standard_type(name);
    Type type = {0};
    Members members = children_of(reader, &bare->die, DW_TAG_member);
    if (reader->cpp && !reader->headerless && is_constructed(reader, bare, name, &type)) {
        /* With more than a pointer and a length, it may well keep a copy. */
        type.maximum = members.count > 2 ? smaller((size_t)type.maximum, INT32_MAX) : type.maximum;
        return type;
    }
    name = reader->headerless ? base_name(name) : name;
    if (!reader->cpp && (tagged || reader->headerless))
        name = kept("struct %s", name);
    const char *opening = kept(reader->cpp ? "%s{" : "(%s){", name);
    type = members.count == COUNT_OF(members.types)
               ? string_with_capacity(&members, opening, !reader->cpp)
               : string_of_pair(&members, opening, "}", !reader->cpp);
    type.may_ignore_length = type.kind == TYPE_STRING;
    const char *start = members.names[members.types[0].kind != TYPE_POSITION];
    if (type.kind == TYPE_STRING && members.count == 2 && start)
        type.opener = kept(".%s", start);
    if (type.kind == TYPE_STRING && reader->headerless) {
        Words declarations = {0};
        for (size_t i = 0; i < members.count; i++)
            words_add(&declarations, "%s %s; ", members.types[i].declared, members.names[i]);
        type.declared = name;
        type.definition = kept("struct %s { %s};\n", name + (reader->cpp ? 0 : strlen("struct ")),
                               words_joined(&declarations, ""));
    }
    return type;
}

bool is_record(int tag)
{
    return tag == DW_TAG_structure_type || tag == DW_TAG_class_type;
}

/* A string that is passed by its address, or by a reference that no temporary binds to. */
static Type passed_by_address(const TypeReader *reader, Type type, const char *address)
{
    if (reader->cpp && !type.holder)
        type.holder = kept(LVALUE_HELPER "(%s)", type.maker);
    type.maker = type.holder = kept("%s%s", address, reader->cpp ? type.holder : type.maker);
    return type;
}

static Type indirect_type(const TypeReader *reader, Bare *bare, bool nested)
{
    Bare target = bare_type(reader, &bare->die);
    bool pointer = bare->tag == DW_TAG_pointer_type;
    const char *unit = pointer ? unit_name(reader, &target) : NULL;
    if (unit)
        return pointer_to(reader, unit, &target);
    Type type = nested ? (Type){0} : classify(reader, &bare->die, false);
    bool writable = bare->tag == DW_TAG_reference_type && !target.constant;
    bool passable = type.kind == TYPE_STRING ? is_record(target.tag) : !pointer && !writable;
    if (!passable)
        return (Type){TYPE_OTHER, .declared = pointer ? "void *" : NULL};
    if (pointer || writable)
        type = passed_by_address(reader, type, pointer ? "&" : "");
    type.is_plain = false;
    type.opener = NULL;
    const char *reference = bare->tag == DW_TAG_reference_type ? "&" : "&&";
    if (type.declared)
        type.declared = kept("%s%s %s", type.declared, target.constant ? " const" : "",
                             pointer ? "*" : reference);
    return type;
}

/* Inside a struct only pointers and integers count, which also ends the walk along a linked list. */
static Type classify(const TypeReader *reader, Dwarf_Die *holder, bool nested)
{
    Bare bare = bare_type(reader, holder);
    if (bare.tag == 0)
        return (Type){TYPE_VOID, .declared = "void"};
    if (bare.tag == DW_TAG_pointer_type || is_reference(bare.tag))
        return indirect_type(reader, &bare, nested);
    if (is_record(bare.tag))
        return nested ? (Type){0} : record_type(reader, &bare);
    if (bare.tag == DW_TAG_enumeration_type)
        return (Type){TYPE_OTHER, .declared = "int"};
    return scalar_type(reader, &bare);
}

Type as_result(Type type)
{
    if (type.kind != TYPE_STRING || !type.opener)
        type.opener = NULL;
    else
        type.kind = TYPE_POSITION;
    return type;
}

Type type_of(const TypeReader *reader, Dwarf_Die *holder)
{
    Type type = classify(reader, holder, false);
    type.written = as_written(reader, holder);
    if (type.kind == TYPE_INTEGER)
        type.is_character = strcmp(type.written, "char") == 0;
    return type;
}
