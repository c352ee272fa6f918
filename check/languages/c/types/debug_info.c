/* Lists the functions of an object file or library, with libdw. */
#include "check/languages/c/types/types.h"

#include "check/languages/c/writing.h"

#include <dwarf.h>
#include <string.h>

typedef struct {
    DebugFile debug;
    LIST_OF(Dwarf_Die) definitions;
    Functions functions;
    TypeReader reader;
} DebugReader;

static NameScope scope_of(const TypeReader *reader, Dwarf_Die *die)
{
    Dwarf_Die declaration = *die;
    die_follow(die, DW_AT_specification, &declaration);
    uint64_t address = (uintptr_t)declaration.addr;
    const NameScope *scope = LOOK_UP(&address, &reader->scopes, by_address);
    return scope ? *scope : (NameScope){.prefix = ""};
}

static const char *name_or_nothing(Dwarf_Die *die)
{
    const char *name = dwarf_diename(die);
    return name ? name : "";
}

const char *scoped_name(const TypeReader *reader, Dwarf_Die *die)
{
    return kept("%s%s", scope_of(reader, die).prefix, name_or_nothing(die));
}

/* An inlined or cloned copy of a function points to its definition as its origin. */
static bool defines_function(Dwarf_Die *die)
{
    if (dwarf_tag(die) != DW_TAG_subprogram || !dwarf_diename(die))
        return false;
    return !dwarf_hasattr(die, DW_AT_declaration) && !dwarf_hasattr(die, DW_AT_abstract_origin);
}

static void walk(DebugReader *file, Dwarf_Die *parent, const char *prefix, bool cpp)
{
    EACH_CHILD (die, parent) {
        if (*prefix)
            APPEND(&file->reader.scopes,
                   (NameScope){(uintptr_t)die->addr, prefix, dwarf_tag(parent)});
        int tag = dwarf_tag(die);
        if (tag == DW_TAG_namespace || (cpp && is_record(tag))) {
            const char *name = dwarf_diename(die);
            walk(file, die, name && cpp ? kept("%s%s::", prefix, name) : prefix, cpp);
        } else if (defines_function(die)) {
            APPEND(&file->definitions, *die);
        }
    }
}

static bool is_cpp(Dwarf_Die *die)
{
    Dwarf_Die unit;
    int language = dwarf_diecu(die, &unit, NULL, NULL) ? dwarf_srclang(&unit) : 0;
    /* The last two are C++17 and C++20, which older headers lack. */
    return language == DW_LANG_C_plus_plus || language == DW_LANG_C_plus_plus_03 ||
           language == DW_LANG_C_plus_plus_11 || language == DW_LANG_C_plus_plus_14 ||
           language == 0x2a || language == 0x2b;
}

static const char *linked_name(Dwarf_Die *die)
{
    const char *name = die_text(die, DW_AT_linkage_name);
    return name ? name : dwarf_diename(die);
}

static bool is_private(Dwarf_Die *die, int parent_tag)
{
    uint64_t access = die_number(die, DW_AT_accessibility);
    return access ? access != DW_ACCESS_public : parent_tag == DW_TAG_class_type;
}

/* Of a function or a function's type. Returns whether it also takes an object. */
static bool read_types(const DebugReader *file, Dwarf_Die *die, Function *function)
{
    bool takes_object = false;
    function->result = as_result(type_of(&file->reader, die));
    EACH_CHILD (child, die) {
        if (dwarf_tag(child) != DW_TAG_formal_parameter || function->count == MOST_PARAMETERS)
            continue;
        if (die_has_flag(child, DW_AT_artificial))
            takes_object = true;
        else
            function->parameters[function->count++] =
                (Parameter){kept("%s", name_or_nothing(child)), type_of(&file->reader, child)};
    }
    return takes_object;
}

static Function read_function(const DebugReader *file, Dwarf_Die *die)
{
    NameScope scope = scope_of(&file->reader, die);
    Function function = {scoped_name(&file->reader, die),
                         kept("%s", linked_name(die)),
                         .is_private = is_private(die, scope.parent_tag),
                         .is_local = !die_has_flag(die, DW_AT_external),
                         .line = die_number(die, DW_AT_decl_line),
                         .is_cpp = file->reader.cpp};
    bool takes_object = read_types(file, die, &function);
    if (takes_object && *scope.prefix)
        function.owner = kept("%.*s", (int)strlen(scope.prefix) - 2, scope.prefix);
    function.is_constructor =
        function.owner && strcmp(base_name(function.owner), base_name(function.name)) == 0;
    return function;
}

static Type probed_type(const DebugReader *file, Dwarf_Die *scope)
{
    Type type = {0};
    EACH_CHILD (child, scope) {
        Dwarf_Die pointer;
        const char *name = dwarf_diename(child);
        if (dwarf_tag(child) == DW_TAG_lexical_block && !type.written)
            type = probed_type(file, child);
        else if (name && strcmp(name, PROBE_VARIABLE) == 0 &&
                 die_follow(child, DW_AT_type, &pointer))
            type = as_result(type_of(&file->reader, &pointer));
    }
    return type;
}

/* libcs export a function under a second name, of which debug information says nothing. */
static void add_aliases(DebugReader *file, Function function, const Symbol *own)
{
    EACH (const Symbol, other, &file->debug.functions) {
        /* An ifunc shares its place with its resolver, which is another function. */
        if (other->address != own->address || other->is_indirect != own->is_indirect)
            continue;
        if (strcmp(other->name, own->name) == 0)
            continue;
        function.name = other->name;
        function.linked = other->name;
        function.is_alias = true;
        APPEND(&file->functions, function);
    }
}

static void add_unless_listed(DebugReader *file, const Function *function)
{
    EACH (const Function, each, &file->functions)
        if (strcmp(each->name, function->name) == 0 &&
            strcmp(function_signature(each), function_signature(function)) == 0)
            return;
    APPEND(&file->functions, *function);
}

/* clang describes only the clones of a function, such as find.avx2.0, and they stand for the ifunc
 * that picks among them. Before version 19 it calls that find.ifunc. */
static const Symbol *symbol_of(const DebugReader *file, Dwarf_Die *die)
{
    if (!die_has_flag(die, DW_AT_external))
        return NULL;
    const char *linked = linked_name(die);
    const char *dot = strchr(linked, '.');
    static const char *const endings[] = {"", ".ifunc"};
    for (size_t i = 0; dot && i < COUNT_OF(endings); i++) {
        const char *name = kept("%.*s%s", (int)(dot - linked), linked, endings[i]);
        const Symbol *symbol = exported_function(&file->debug, name);
        if (symbol && symbol->is_indirect)
            return symbol;
    }
    return exported_function(&file->debug, linked);
}

/* The type of the function that this one returns a pointer to, if that has its parameters. */
static bool find_resolved_type(Dwarf_Die *resolver, Dwarf_Die *type)
{
    *type = *resolver;
    while (die_follow(type, DW_AT_type, type))
        if (dwarf_tag(type) == DW_TAG_subroutine_type)
            return dwarf_haschildren(type) > 0;
    return false;
}

/* An ifunc has no entry of its own, but its resolver's result may have its type. */
static void add_indirect_function(DebugReader *file, const Symbol *symbol)
{
    EACH (Dwarf_Die, resolver, &file->definitions) {
        Dwarf_Die type;
        if (!die_holds(resolver, symbol->address))
            continue;
        if (!find_resolved_type(resolver, &type))
            return;
        file->reader.cpp = is_cpp(&type);
        Function function = {symbol->name, symbol->name, .is_exported = true,
                             .is_cpp = file->reader.cpp};
        read_types(file, &type, &function);
        add_unless_listed(file, &function);
        return;
    }
}

static void find_definitions(DebugReader *file)
{
    for (DebugUnit unit = {0}; next_unit(&file->debug, &unit);)
        if (!why_unit_has_no_types(&unit))
            walk(file, &unit.content, "", is_cpp(&unit.content));
    SORT(&file->reader.scopes, by_address);
}

/* Weak C++ symbols are inline functions and templates, which mostly came in with headers. */
static const Symbol *export_of(const DebugReader *file, Dwarf_Die *die)
{
    const Symbol *symbol = symbol_of(file, die);
    if (symbol && symbol->is_weak && file->reader.cpp)
        return NULL;
    return symbol;
}

static void add_exported_function(DebugReader *file, Dwarf_Die *die, const Symbol *symbol)
{
    Function function = read_function(file, die);
    function.is_exported = true;
    function.linked = symbol->name;
    add_unless_listed(file, &function);
    if (!file->reader.cpp)
        add_aliases(file, function, symbol);
}

Functions read_functions(const char *path, bool (*wanted)(const char *name, const void *context),
                         const void *context, Type *probed)
{
    DebugReader file = {.debug = debug_file_open(path)};
    file.reader.word_size = gelf_getclass(file.debug.elf) == ELFCLASS32 ? 4 : 8;
    file.reader.headerless = is_linked(file.debug.elf);
    find_definitions(&file);
    EACH (Dwarf_Die, die, &file.definitions) {
        file.reader.cpp = is_cpp(die);
        const Symbol *symbol = export_of(&file, die);
        if (strcmp(dwarf_diename(die), PROBE_FUNCTION) == 0) {
            if (probed)
                *probed = probed_type(&file, die);
        } else if (symbol) {
            add_exported_function(&file, die, symbol);
        } else if (wanted && wanted(base_name(dwarf_diename(die)), context)) {
            Function function = read_function(&file, die);
            add_unless_listed(&file, &function);
        }
    }
    EACH (const Symbol, symbol, &file.debug.functions)
        if (symbol->is_indirect && !function_linked(&file.functions, symbol->name))
            add_indirect_function(&file, symbol);
    dwfl_end(file.debug.session);
    return file.functions;
}
