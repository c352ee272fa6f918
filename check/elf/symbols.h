/* The sections and symbols of an object file or library, whatever language and CPU it is for. All of it
 * lasts as long as the task. */
#ifndef CHECK_ELF_SYMBOLS_H
#define CHECK_ELF_SYMBOLS_H

#include "check/spec/target.h"
#include "oracle/case.h"

#include <gelf.h>

/* NULL if it cannot be read or is no ELF file, and libelf takes that for an empty one. It lasts as
 * long as the task. */
Elf *open_elf(const char *path);

/* NULL if it is for none of those that --target takes. */
const Target *target_of_elf(Elf *elf);

/* Whether it has been linked, as an object file has not. */
bool is_linked(Elf *elf);

/* All zeros is before the first. */
typedef struct {
    Elf_Scn *handle;
    GElf_Shdr header;
} ElfSection;

bool next_section(Elf *elf, ElfSection *section);

/* The first of a type such as SHT_SYMTAB; all zeros if there is none. */
ElfSection section_of_type(Elf *elf, unsigned type);

/* For qsort and bsearch, on things that begin with a uint64_t address. */
int by_address(const void *a, const void *b);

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

/* The symbols that a library needs from elsewhere, and whether one of these blank-separated ones is among them. */
Words imported_names(Elf *elf);
bool imports_any(Elf *elf, const char *names);

/* The first of this name, or NULL. */
const Symbol *symbol_named(const Symbols *symbols, const char *name);

/* Gives each its written name, such as "text::find(char const*)". One that is not mangled stays as it
 * is, and so do all without c++filt. */
void demangle_symbols(Symbols *symbols);
const char *demangled(const char *name);

typedef struct {
    uint64_t address, value;
} Addressed;

typedef struct {
    const char *path;
    Elf *elf;
    Symbols symbols;
    LIST_OF(Addressed) pointers, objects; /* with their targets and sizes, in order */
    bool names_every_function;
} Image;

/* It lasts as long as the task. */
Image image_open(const char *path);

/* Each of these gives 0 if there is none. */
uint64_t image_pointer_at(const Image *image, uint64_t address);
uint64_t image_object_size(const Image *image, uint64_t address);

/* From the address to the end of its section; empty if the file has no bytes for it. */
Bytes image_bytes_at(const Image *image, uint64_t address, bool *is_code);

#endif
