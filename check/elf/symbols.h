/* The symbols that an object file or library defines. All of it lasts as long as the task. */
#ifndef CHECK_ELF_SYMBOLS_H
#define CHECK_ELF_SYMBOLS_H

#include "check/elf/sections.h"

typedef struct {
    const char *name;    /* as the linker knows it, without a version */
    const char *written; /* as in the source, once it has been demangled */
    uint64_t address, size;
    bool is_function, is_data; /* as it is declared: a label in assembly may be neither */
    bool is_indirect; /* an ifunc: its address is that of the resolver, which picks the function */
    bool is_in_code;
    bool is_weak; /* never for an ifunc, which is no stray copy from a header */
} Symbol;

/* In the file's order. A library may have one name in several versions. */
typedef LIST_OF(Symbol) Symbols;

/* Those that the loader finds in a library, or the linker in an object file. */
Symbols exported_symbols(Elf *elf);

/* Also the local ones, unless the file is stripped. A library's exports come first, and then again. */
Symbols all_symbols(Elf *elf);

/* The first of this name, or NULL. */
const Symbol *symbol_named(const Symbols *symbols, const char *name);

/* Gives each its written name, such as "text::find(char const*)". One that is not mangled stays as it
 * is, and so do all without c++filt. */
void demangle_symbols(Symbols *symbols);
const char *demangled(const char *name);

#endif
