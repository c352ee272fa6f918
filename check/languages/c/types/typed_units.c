/* Which parts of a file's debug information tell types, and why the others do not. */
#include "check/languages/c/types/types.h"

#include <dwarf.h>
#include <elfutils/libdwelf.h>
#include <string.h>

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
    const char *producer = die_text(unit, DW_AT_producer);
    if (producer && starts_with(producer, "GNU "))
        return strstr(producer, " -g") && !strstr(producer, " -g1");
    EACH_CHILD (child, unit)
        if (dwarf_hasattr(child, DW_AT_external))
            return true;
    return false;
}

const char *why_unit_has_no_types(DebugUnit *unit)
{
    if (!unit->content.addr) {
        const char *name = die_text(&unit->skeleton, DW_AT_dwo_name);
        if (!name)
            name = die_text(&unit->skeleton, DW_AT_GNU_dwo_name);
        return kept("its types were split off into %s, which is missing or cannot be read",
                    name ? name : "a .dwo file");
    }
    if (dwarf_srclang(&unit->content) == DW_LANG_Mips_Assembler)
        return "it is written in assembly, which has no types";
    if (!has_types(&unit->content))
        return "its debug information has only lines, as from -g1, where -g gives types too";
    return NULL;
}

static const char *why_file_has_no_types(const DebugFile *file)
{
    if (file->is_packed)
        return "its debug information is compressed with zstd, which takes elfutils 0.189 or "
               "binutils 2.40 to read";
    GElf_Word checksum;
    const char *link = dwelf_elf_gnu_debuglink(file->elf, &checksum);
    if (link && !file->dwarf)
        return kept("its debug information was moved to %s, which is not found", link);
    return NULL;
}

static const char *why_symbol_has_no_types(const DebugFile *file, const Symbol *symbol)
{
    for (DebugUnit unit = {0}; next_unit(file, &unit);) {
        if (symbol && !die_holds(&unit.skeleton, symbol->address))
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
    DebugFile file = debug_file_open(path);
    const char *cause = file.elf ? why_file_has_no_types(&file) : NULL;
    if (!cause)
        cause = why_symbol_has_no_types(&file, linked ? exported_function(&file, linked) : NULL);
    dwfl_end(file.session);
    return cause;
}
