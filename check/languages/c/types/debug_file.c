#include "check/languages/c/types/debug_file.h"
#include "check/languages/c/types/debug_info.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/languages/c/types/types.h"

#include <dwarf.h>
#include <elfutils/libdwelf.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Before version 0.189, libelf does not know zstd. */
static bool is_packed_unreadably(const char *path)
{
    elf_version(EV_CURRENT);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    Elf *elf = elf_begin(file, ELF_C_READ_MMAP_PRIVATE, NULL);
    bool unreadable = false;
    for (Elf_Scn *section = NULL; !unreadable && (section = elf_nextscn(elf, section));) {
        GElf_Chdr header;
        if (gelf_getchdr(section, &header) && header.ch_type != ELFCOMPRESS_ZLIB)
            unreadable = elf_compress(section, 0, 0) < 0;
    }
    elf_end(elf);
    close(file);
    return unreadable;
}

/* NULL if it cannot be made. */
static const char *unpacked_copy(const char *path)
{
    static unsigned copies;
    const char *copy = keep(temporary_path(kept("unpacked-%u", copies++)));
    Words command = {0};
    Buffer output = {0};
    words_add_each(&command, "objcopy --decompress-debug-sections");
    words_add(&command, "%s", as_operand(path));
    words_add(&command, "%s", copy);
    bool unpacked = run_captured(&command, NULL, &output);
    words_free(&command);
    buffer_free(&output);
    return unpacked ? copy : NULL;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Symbol *)a)->name, ((const Symbol *)b)->name);
}

static void read_symbols(DebugFile *file, SymbolChoice choice)
{
    Buffer list = {0};
    int count = file->module ? dwfl_module_getsymtab(file->module) : 0;
    for (int i = 1; i < count; i++) {
        GElf_Sym entry;
        GElf_Addr place;
        const char *name =
            dwfl_module_getsym_info(file->module, i, &entry, &place, NULL, NULL, NULL);
        if (!name || entry.st_shndx == SHN_UNDEF || GELF_ST_BIND(entry.st_info) == STB_LOCAL)
            continue;
        Symbol symbol = {kept("%.*s", (int)strcspn(name, "@"), name), place,
                         .is_weak = GELF_ST_BIND(entry.st_info) == STB_WEAK,
                         .is_indirect = GELF_ST_TYPE(entry.st_info) == STT_GNU_IFUNC};
        /* A source's ifunc is called by its name, through the adapter. */
        bool is_function =
            GELF_ST_TYPE(entry.st_info) == STT_FUNC || (symbol.is_indirect && file->is_library);
        if (is_function || choice == DATA_TOO)
            buffer_add(&list, &symbol, sizeof symbol);
    }
    file->symbol_count = list.size / sizeof(Symbol);
    file->symbols = (Symbol *)(void *)buffer_text(&list);
    qsort(file->symbols, file->symbol_count, sizeof(Symbol), by_name);
}

static Elf *elf_of(const DebugFile *file)
{
    GElf_Addr bias;
    return dwfl_module_getelf(file->module, &bias);
}

static DebugFile open_module(const char *path)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = dwfl_standard_find_debuginfo,
                                             .section_address = dwfl_offline_section_address};
    /* Debug information beside a library is found, but no server is asked for it. */
    unsetenv("DEBUGINFOD_URLS");
    DebugFile file = {.session = checked(dwfl_begin(&callbacks))};
    file.module = dwfl_report_offline(file.session, "", path, -1);
    dwfl_report_end(file.session, NULL, NULL);
    GElf_Ehdr header;
    file.is_library = gelf_getehdr(elf_of(&file), &header) && header.e_type != ET_REL;
    return file;
}

/* The file itself, or one beside it to which its debug information and its symbols were copied. */
static const char *holder_of_debug_information(const DebugFile *file)
{
    Dwarf_Addr bias;
    const char *own = NULL;
    const char *separate = NULL;
    dwfl_module_getdwarf(file->module, &bias);
    dwfl_module_info(file->module, NULL, NULL, NULL, NULL, NULL, &own, &separate);
    return separate ? separate : own;
}

DebugFile debug_file_open(const char *path, SymbolChoice choice)
{
    DebugFile file = open_module(path);
    const char *holder = holder_of_debug_information(&file);
    if (holder && is_packed_unreadably(holder)) {
        const char *copy = unpacked_copy(holder);
        if (copy) {
            debug_file_close(&file);
            file = open_module(copy);
        }
        file.is_packed = !copy;
    }
    read_symbols(&file, choice);
    return file;
}

void debug_file_close(DebugFile *file)
{
    free(file->symbols);
    dwfl_end(file->session);
}

const Symbol *exported_symbol(const DebugFile *file, const char *name)
{
    return bsearch(&(Symbol){.name = name}, file->symbols, file->symbol_count, sizeof(Symbol),
                   by_name);
}

bool defines_symbol(const char *path, const char *linked)
{
    DebugFile file = debug_file_open(path, DATA_TOO);
    bool defined = exported_symbol(&file, linked);
    debug_file_close(&file);
    return defined;
}

bool holds_symbol(const DebugFile *file, Dwarf_Die *die, const Symbol *symbol)
{
    Dwarf_Addr bias;
    return dwfl_module_getdwarf(file->module, &bias) && dwarf_haspc(die, symbol->place - bias) > 0;
}

static const char *text_of(Dwarf_Die *die, unsigned attribute)
{
    Dwarf_Attribute value;
    return dwarf_formstring(dwarf_attr(die, attribute, &value));
}

static bool mentions_a_type(Dwarf_Die *parent)
{
    EACH_CHILD (child, parent) {
        int tag = dwarf_tag(child);
        bool is_scope = tag == DW_TAG_namespace || tag == DW_TAG_subprogram;
        if (is_scope && mentions_a_type(child))
            return true;
        /* Rust names a template's arguments even where it leaves out all other types. */
        bool is_telling =
            tag == DW_TAG_subprogram || tag == DW_TAG_formal_parameter || tag == DW_TAG_variable;
        if (is_telling && dwarf_hasattr(child, DW_AT_type))
            return true;
        if (dwarf_hasattr(child, DW_AT_prototyped))
            return true;
    }
    return false;
}

/* With -g1 every function looks like void f(). A unit in which all truly are so is told from that by
 * how it was made: gcc records its options, and clang -g1 marks no function as external. */
static bool has_types(Dwarf_Die *unit)
{
    if (mentions_a_type(unit))
        return true;
    const char *producer = text_of(unit, DW_AT_producer);
    if (producer && strncmp(producer, "GNU ", 4) == 0)
        return strstr(producer, " -g") && !strstr(producer, " -g1");
    EACH_CHILD (child, unit)
        if (dwarf_hasattr(child, DW_AT_external))
            return true;
    return false;
}

typedef struct {
    Dwarf_CU *position;
    Dwarf_Die skeleton; /* has the addresses */
    Dwarf_Die content;  /* the same, unless it was split off into a file of its own */
} Unit;

static bool next_unit(const DebugFile *file, Unit *unit)
{
    Dwarf_Addr bias;
    uint8_t kind;
    if (dwarf_get_units(dwfl_module_getdwarf(file->module, &bias), unit->position, &unit->position,
                        NULL, &kind, &unit->skeleton, &unit->content) != 0)
        return false;
    if (kind != DW_UT_skeleton)
        unit->content = unit->skeleton;
    return true;
}

/* NULL if it has them. */
static const char *why_unit_has_no_types(Unit *unit)
{
    if (!unit->content.addr) {
        const char *name = text_of(&unit->skeleton, DW_AT_dwo_name);
        if (!name)
            name = text_of(&unit->skeleton, DW_AT_GNU_dwo_name);
        return kept("its types were split off into %s, which is missing or cannot be read",
                    name ? name : "a .dwo file");
    }
    if (dwarf_srclang(&unit->content) == DW_LANG_Mips_Assembler)
        return "it is written in assembly, which has no types";
    if (!has_types(&unit->content))
        return "its debug information has only lines, as from -g1, where -g gives types too";
    return NULL;
}

Buffer typed_units(const DebugFile *file)
{
    Buffer units = {0};
    for (Unit unit = {0}; next_unit(file, &unit);)
        if (!why_unit_has_no_types(&unit))
            buffer_add(&units, &unit.content, sizeof unit.content);
    return units;
}

static const char *why_file_has_no_types(const DebugFile *file)
{
    if (file->is_packed)
        return "its debug information is compressed with zstd, which takes elfutils 0.189 or "
               "binutils 2.40 to read";
    GElf_Word checksum;
    const char *link = dwelf_elf_gnu_debuglink(elf_of(file), &checksum);
    Dwarf_Addr bias;
    if (link && !dwfl_module_getdwarf(file->module, &bias))
        return kept("its debug information was moved to %s, which is not found", link);
    return NULL;
}

static const char *why_symbol_has_no_types(const DebugFile *file, const Symbol *symbol)
{
    for (Unit unit = {0}; next_unit(file, &unit);) {
        if (symbol && !holds_symbol(file, &unit.skeleton, symbol))
            continue;
        const char *cause = why_unit_has_no_types(&unit);
        if (cause)
            return cause;
        if (symbol && symbol->is_indirect)
            return "it is an ifunc, and its resolver's result does not have the function's type";
    }
    return NULL;
}

const char *why_no_types(const char *path, const char *linked)
{
    DebugFile file = debug_file_open(path, FUNCTIONS_ONLY);
    const char *cause = file.module ? why_file_has_no_types(&file) : NULL;
    if (!cause)
        cause = why_symbol_has_no_types(&file, linked ? exported_symbol(&file, linked) : NULL);
    debug_file_close(&file);
    return cause;
}
