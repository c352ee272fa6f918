#include "check/elf/debug_file.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Before version 0.189, libelf does not know zstd. */
static bool is_packed_unreadably(Elf *elf)
{
    for (ElfSection section = {0}; next_section(elf, &section);) {
        GElf_Chdr header;
        bool is_zlib_or_plain =
            !gelf_getchdr(section.handle, &header) || header.ch_type == ELFCOMPRESS_ZLIB;
        if (!is_zlib_or_plain && elf_compress(section.handle, 0, 0) < 0)
            return true;
    }
    return false;
}

/* Returns the path of what holds the debug information: this file, or one that it was moved to. */
static const char *begin_session(DebugFile *file, const char *path)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = dwfl_standard_find_debuginfo,
                                             .section_address = dwfl_offline_section_address};
    /* Debug information beside a library is found, but no server is asked for it. */
    unsetenv("DEBUGINFOD_URLS");
    dwfl_end(file->session);
    file->session = checked(dwfl_begin(&callbacks));
    Dwfl_Module *module = dwfl_report_offline(file->session, "", path, -1);
    dwfl_report_end(file->session, NULL, NULL);
    Dwarf_Addr bias;
    file->elf = dwfl_module_getelf(module, &bias);
    file->dwarf = dwfl_module_getdwarf(module, &bias);
    const char *separate = NULL;
    dwfl_module_info(module, NULL, NULL, NULL, NULL, NULL, NULL, &separate);
    return separate ? separate : path;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Symbol *)a)->name, ((const Symbol *)b)->name);
}

static Symbols sorted_functions(Elf *elf)
{
    Symbols all = exported_symbols(elf);
    Symbols functions = {0};
    /* A source's ifunc is called by its name, through the adapter. */
    EACH (const Symbol, each, &all)
        if (each->is_function || (each->is_indirect && is_linked(elf)))
            APPEND(&functions, *each);
    SORT(&functions, by_name);
    return functions;
}

DebugFile debug_file_open(const char *path)
{
    DebugFile file = {0};
    const char *holder = begin_session(&file, path);
    file.functions = sorted_functions(file.elf);
    if (!is_packed_unreadably(open_elf(holder)))
        return file;
    const char *copy = temporary_path("unpacked");
    Words unpack = WORDS("objcopy", "--decompress-debug-sections", as_operand(holder), copy);
    file.is_packed = !run_captured(&unpack, NULL).succeeded;
    if (!file.is_packed)
        begin_session(&file, copy);
    unlink(copy);
    return file;
}

const Symbol *exported_function(const DebugFile *file, const char *name)
{
    return LOOK_UP(&(Symbol){.name = name}, &file->functions, by_name);
}

bool next_unit(const DebugFile *file, DebugUnit *unit)
{
    uint8_t kind;
    if (dwarf_get_units(file->dwarf, unit->position, &unit->position, NULL, &kind, &unit->skeleton,
                        &unit->content) != 0)
        return false;
    if (kind != DW_UT_skeleton)
        unit->content = unit->skeleton;
    return true;
}

bool die_holds(Dwarf_Die *die, uint64_t address)
{
    return dwarf_haspc(die, address) > 0;
}

const char *die_text(Dwarf_Die *die, unsigned attribute)
{
    Dwarf_Attribute value;
    return dwarf_formstring(dwarf_attr_integrate(die, attribute, &value));
}

uint64_t die_number(Dwarf_Die *die, unsigned attribute)
{
    Dwarf_Attribute value;
    Dwarf_Word number = 0;
    dwarf_formudata(dwarf_attr_integrate(die, attribute, &value), &number);
    return number;
}

bool die_follow(Dwarf_Die *die, unsigned attribute, Dwarf_Die *target)
{
    Dwarf_Attribute value;
    return dwarf_formref_die(dwarf_attr_integrate(die, attribute, &value), target);
}

bool die_has_flag(Dwarf_Die *die, unsigned attribute)
{
    Dwarf_Attribute value;
    bool set = false;
    return dwarf_formflag(dwarf_attr_integrate(die, attribute, &value), &set) == 0 && set;
}

/* Code that the compiler made up has line 0. libdw has put the unit's folder before some paths. */
static void add_place(Dwarf_Die *unit, const char *path, uint64_t line, Words *places)
{
    if (!path || line == 0)
        return;
    const char *folder = die_text(unit, DW_AT_comp_dir);
    if (folder && *path != '/' && !starts_with(path, kept("%s/", folder)))
        words_add(places, "%s/%s:%ju", folder, path, (uintmax_t)line);
    else
        words_add(places, "%s:%ju", path, (uintmax_t)line);
}

/* All of the unit is searched, since a lambda's code may be described within any function or type. */
static void add_inlined_calls(Dwarf_Die *unit, Dwarf_Die *scope, uint64_t address, Words *places)
{
    EACH_CHILD (child, scope)
        add_inlined_calls(unit, child, address, places);
    Dwarf_Files *files;
    if (dwarf_tag(scope) != DW_TAG_inlined_subroutine || !die_holds(scope, address) ||
        dwarf_getsrcfiles(unit, &files, NULL) != 0)
        return;
    const char *path = dwarf_filesrc(files, (size_t)die_number(scope, DW_AT_call_file), NULL, NULL);
    add_place(unit, path, die_number(scope, DW_AT_call_line), places);
}

/* For DWARF 4 these are the lines that addr2line gives. For DWARF 5, addr2line 2.40 loses clang's inlined
 * calls and names wrong files for gcc's C++. Each unit is asked, since libdw's own look-up needs an
 * index that clang does not write. */
void add_source_lines(const DebugFile *file, uint64_t address, Words *places)
{
    for (DebugUnit unit = {0}; next_unit(file, &unit);) {
        if (!die_holds(&unit.skeleton, address))
            continue;
        Dwarf_Line *row = dwarf_getsrc_die(&unit.skeleton, address);
        int line;
        if (dwarf_lineno(row, &line) == 0)
            add_place(&unit.skeleton, dwarf_linesrc(row, NULL, NULL), (uint64_t)line, places);
        add_inlined_calls(&unit.skeleton, &unit.skeleton, address, places);
        return;
    }
}
