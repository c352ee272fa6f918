/* Finds the debug information of an object file or library, wherever and however it is stored. */
#ifndef CHECK_ELF_DEBUG_FILE_H
#define CHECK_ELF_DEBUG_FILE_H

#include "check/elf/symbols.h"

#include <elfutils/libdwfl.h>

typedef struct {
    Dwfl *session;     /* for dwfl_end, since it may hold much memory */
    Elf *elf;          /* NULL if it is no ELF file */
    Dwarf *dwarf;      /* NULL if none is found */
    bool is_packed;    /* in a way that nothing here can unpack */
    Symbols functions; /* the exported ones, sorted by name */
} DebugFile;

DebugFile debug_file_open(const char *path);

/* NULL if there is none. */
const Symbol *exported_function(const DebugFile *file, const char *name);

/* What was compiled from one source. All zeros is before the first. */
typedef struct {
    Dwarf_CU *position;
    Dwarf_Die skeleton; /* has the addresses */
    Dwarf_Die content;  /* the same, unless it was split off into a file of its own */
} DebugUnit;

bool next_unit(const DebugFile *file, DebugUnit *unit);

/* Whether the address lies in the code of this function or unit. */
bool die_holds(Dwarf_Die *die, uint64_t address);

/* An attribute of the entry, or of its declaration or origin. NULL, 0 or false if there is none. */
const char *die_text(Dwarf_Die *die, unsigned attribute);
uint64_t die_number(Dwarf_Die *die, unsigned attribute);
bool die_follow(Dwarf_Die *die, unsigned attribute, Dwarf_Die *target);
bool die_has_flag(Dwarf_Die *die, unsigned attribute);

// NOLINTBEGIN(bugprone-macro-parentheses): `child` is a name that is declared
#define EACH_CHILD(child, parent)                                                                  \
    for (Dwarf_Die child##_die, *child = dwarf_child(parent, &child##_die) ? NULL : &child##_die;  \
         child; child = dwarf_siblingof(child, child) ? NULL : child)
// NOLINTEND(bugprone-macro-parentheses)

/* Adds the line of an address, as "/src/search.c:12", and then those of the calls by which it was
 * inlined, from the innermost outward. */
void add_source_lines(const DebugFile *file, uint64_t address, Words *places);

#endif
