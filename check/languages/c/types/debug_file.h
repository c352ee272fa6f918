/* Finds the debug information of an object file or library, wherever and however it is stored. */
#ifndef CHECK_LANGUAGES_C_TYPES_DEBUG_FILE_H
#define CHECK_LANGUAGES_C_TYPES_DEBUG_FILE_H

#include "base/buffer.h"

#include <elfutils/libdwfl.h>

typedef struct {
    const char *name;
    uint64_t place;
    bool is_weak;
    bool is_indirect; /* an ifunc: its place is that of the resolver, which picks the function */
} Symbol;

typedef struct {
    Dwfl *session;
    Dwfl_Module *module; /* NULL if it is no ELF file */
    bool is_library;
    bool is_packed;  /* in a way that nothing here can unpack */
    Symbol *symbols; /* the exported ones, sorted by name */
    size_t symbol_count;
} DebugFile;

typedef enum { FUNCTIONS_ONLY, DATA_TOO } SymbolChoice;

DebugFile debug_file_open(const char *path, SymbolChoice choice);
void debug_file_close(DebugFile *file);

/* NULL if there is none. */
const Symbol *exported_symbol(const DebugFile *file, const char *name);

/* A Dwarf_Die for each unit that tells the types of its functions. */
Buffer typed_units(const DebugFile *file);

/* Whether the symbol lies in the code of this function or unit. */
bool holds_symbol(const DebugFile *file, Dwarf_Die *die, const Symbol *symbol);

#endif
