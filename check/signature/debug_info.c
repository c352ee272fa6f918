/* Lists the functions of an object file or library, with libdw. */
#include "check/signature/types.h"

#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <stdlib.h>
#include <string.h>

/* Debug information has no way from an entry up to the namespace or class that it lies in. */
typedef struct {
    const void *address;
    const char *prefix;
    int parent_tag;
} Scope;

struct Scopes {
    Buffer list;
};

typedef struct {
    const char *name;
    uint64_t place;
    bool exported, weak;
} Symbol;

typedef struct {
    Dwfl *session;
    Dwfl_Module *module;
    Scopes scopes;
    Buffer symbols;     /* of functions, sorted by name */
    Buffer definitions; /* Dwarf_Die */
    Buffer functions;
    TypeReader reader;
} DebugFile;

static DebugFile open_file(const char *path)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = dwfl_standard_find_debuginfo,
                                             .section_address = dwfl_offline_section_address};
    /* Debug information beside a library is found, but no server is asked for it. */
    unsetenv("DEBUGINFOD_URLS");
    DebugFile file = {.session = checked(dwfl_begin(&callbacks))};
    file.module = dwfl_report_offline(file.session, "", path, -1);
    dwfl_report_end(file.session, NULL, NULL);
    return file;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Symbol *)a)->name, ((const Symbol *)b)->name);
}

static void read_symbols(DebugFile *file, bool data_too)
{
    int count = file->module ? dwfl_module_getsymtab(file->module) : 0;
    for (int i = 1; i < count; i++) {
        GElf_Sym entry;
        GElf_Addr place;
        const char *name =
            dwfl_module_getsym_info(file->module, i, &entry, &place, NULL, NULL, NULL);
        if (!name || entry.st_shndx == SHN_UNDEF ||
            (!data_too && GELF_ST_TYPE(entry.st_info) != STT_FUNC))
            continue;
        Symbol symbol = {kept("%.*s", (int)strcspn(name, "@"), name), place,
                         GELF_ST_BIND(entry.st_info) != STB_LOCAL,
                         GELF_ST_BIND(entry.st_info) == STB_WEAK};
        if (symbol.exported)
            buffer_add(&file->symbols, &symbol, sizeof symbol);
    }
    qsort(buffer_text(&file->symbols), file->symbols.size / sizeof(Symbol), sizeof(Symbol),
          by_name);
}

static const Symbol *exported_symbol(const DebugFile *file, const char *name)
{
    return bsearch(&(Symbol){.name = name}, file->symbols.data, file->symbols.size / sizeof(Symbol),
                   sizeof(Symbol), by_name);
}

static void close_file(DebugFile *file)
{
    buffer_free(&file->scopes.list);
    buffer_free(&file->symbols);
    buffer_free(&file->definitions);
    dwfl_end(file->session);
}

bool defines_symbol(const char *path, const char *linked)
{
    DebugFile file = open_file(path);
    read_symbols(&file, true);
    bool defined = exported_symbol(&file, linked);
    close_file(&file);
    return defined;
}

static int by_address(const void *a, const void *b)
{
    uintptr_t x = (uintptr_t)((const Scope *)a)->address;
    uintptr_t y = (uintptr_t)((const Scope *)b)->address;
    return (x > y) - (x < y);
}

/* Where it was first declared. */
static Dwarf_Die declaration_of(Dwarf_Die *die)
{
    Dwarf_Die declaration = *die;
    die_follow(die, DW_AT_specification, &declaration);
    return declaration;
}

static Scope scope_of(const Scopes *scopes, Dwarf_Die *die)
{
    const Scope *scope = bsearch(&(Scope){.address = declaration_of(die).addr}, scopes->list.data,
                                 scopes->list.size / sizeof(Scope), sizeof(Scope), by_address);
    return scope ? *scope : (Scope){.prefix = ""};
}

const char *scoped_name(const Scopes *scopes, Dwarf_Die *die)
{
    return kept("%s%s", scope_of(scopes, die).prefix, dwarf_diename(die) ? dwarf_diename(die) : "");
}

static bool is_class(int tag)
{
    return tag == DW_TAG_structure_type || tag == DW_TAG_class_type;
}

static void walk(DebugFile *file, Dwarf_Die *parent, const char *prefix, bool cpp)
{
    EACH_CHILD (die, parent) {
        int tag = dwarf_tag(die);
        const char *name = tag == DW_TAG_namespace || is_class(tag) ? dwarf_diename(die) : NULL;
        if (*prefix)
            buffer_add(&file->scopes.list, &(Scope){die->addr, prefix, dwarf_tag(parent)},
                       sizeof(Scope));
        if (tag == DW_TAG_namespace || (cpp && is_class(tag)))
            walk(file, die, name && cpp ? kept("%s%s::", prefix, name) : prefix, cpp);
        else if (tag == DW_TAG_subprogram && !dwarf_hasattr(die, DW_AT_declaration) &&
                 !dwarf_hasattr(die, DW_AT_abstract_origin) && dwarf_diename(die))
            buffer_add(&file->definitions, die, sizeof *die);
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
    Dwarf_Attribute value;
    const char *name = dwarf_formstring(dwarf_attr_integrate(die, DW_AT_linkage_name, &value));
    return name ? name : dwarf_diename(die);
}

static bool is_private(Dwarf_Die *die, int parent_tag)
{
    Dwarf_Attribute value;
    Dwarf_Word access = parent_tag == DW_TAG_class_type ? DW_ACCESS_private : DW_ACCESS_public;
    dwarf_formudata(dwarf_attr_integrate(die, DW_AT_accessibility, &value), &access);
    return access != DW_ACCESS_public;
}

static Function read_function(DebugFile *file, Dwarf_Die *die)
{
    Scope scope = scope_of(&file->scopes, die);
    Function function = {scoped_name(&file->scopes, die), kept("%s", linked_name(die)),
                         .is_private = is_private(die, scope.parent_tag),
                         .is_cpp = file->reader.cpp, .result = type_of(&file->reader, die)};
    EACH_CHILD (child, die) {
        if (dwarf_tag(child) != DW_TAG_formal_parameter || function.count == MOST_PARAMETERS)
            continue;
        if (!die_has_flag(child, DW_AT_artificial))
            function.parameters[function.count++] =
                (Parameter){kept("%s", dwarf_diename(child) ? dwarf_diename(child) : ""),
                            type_of(&file->reader, child)};
        else if (*scope.prefix)
            function.owner = kept("%.*s", (int)strlen(scope.prefix) - 2, scope.prefix);
    }
    function.is_constructor =
        function.owner && strcmp(base_name(function.owner), base_name(function.name)) == 0;
    return function;
}

static Type probed_type(const DebugFile *file, Dwarf_Die *scope)
{
    Type type = {0};
    EACH_CHILD (child, scope) {
        Dwarf_Die pointer;
        const char *name = dwarf_diename(child);
        if (dwarf_tag(child) == DW_TAG_lexical_block && !type.written)
            type = probed_type(file, child);
        else if (name && strcmp(name, PROBE_VARIABLE) == 0 &&
                 die_follow(child, DW_AT_type, &pointer))
            type = type_of(&file->reader, &pointer);
    }
    return type;
}

/* libcs export a function under a second name, of which debug information says nothing. */
static void add_aliases(DebugFile *file, Function function, const Symbol *own)
{
    const Symbol *symbols = (const void *)file->symbols.data;
    for (size_t i = 0; i < file->symbols.size / sizeof *symbols; i++)
        if (symbols[i].place == own->place && strcmp(symbols[i].name, own->name) != 0) {
            function.name = function.linked = symbols[i].name;
            function.is_alias = true;
            buffer_add(&file->functions, &function, sizeof function);
        }
}

static bool is_library(const DebugFile *file)
{
    GElf_Addr bias;
    GElf_Ehdr header;
    return gelf_getehdr(dwfl_module_getelf(file->module, &bias), &header) &&
           header.e_type != ET_REL;
}

static bool is_listed_already(const DebugFile *file, const Function *function)
{
    const Function *list = (const void *)file->functions.data;
    for (size_t i = 0; i < file->functions.size / sizeof *list; i++)
        if (strcmp(list[i].name, function->name) == 0 &&
            strcmp(function_signature(&list[i]), function_signature(function)) == 0)
            return true;
    return false;
}

Functions read_functions(const char *path, bool (*wanted)(const char *name, const void *context),
                         const void *context)
{
    DebugFile file = open_file(path);
    Functions functions = {0};
    read_symbols(&file, false);
    Dwarf_Addr bias;
    for (Dwarf_Die *unit = NULL;
         file.module && (unit = dwfl_module_nextcu(file.module, unit, &bias));)
        walk(&file, unit, "", is_cpp(unit));
    qsort(buffer_text(&file.scopes.list), file.scopes.list.size / sizeof(Scope), sizeof(Scope),
          by_address);
    file.reader = (TypeReader){&file.scopes, .headerless = file.module && is_library(&file)};

    Dwarf_Die *definitions = (void *)file.definitions.data;
    for (Dwarf_Die *die = definitions;
         die && die < definitions + file.definitions.size / sizeof *die; die++) {
        file.reader.cpp = is_cpp(die);
        const Symbol *symbol =
            die_has_flag(die, DW_AT_external) ? exported_symbol(&file, linked_name(die)) : NULL;
        /* Weak C++ symbols are inline functions and templates, which mostly came in with headers. */
        bool exported = symbol && !(symbol->weak && file.reader.cpp);
        if (strcmp(dwarf_diename(die), PROBE_FUNCTION) == 0) {
            functions.probed = probed_type(&file, die);
        } else if (exported || wanted(base_name(dwarf_diename(die)), context)) {
            Function function = read_function(&file, die);
            function.is_exported = exported;
            if (!is_listed_already(&file, &function))
                buffer_add(&file.functions, &function, sizeof function);
            if (exported && !file.reader.cpp)
                add_aliases(&file, function, symbol);
        }
    }
    functions.count = file.functions.size / sizeof *functions.list;
    functions.list = buffer_keep(&file.functions);
    close_file(&file);
    return functions;
}
