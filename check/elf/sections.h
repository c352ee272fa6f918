/* An object file or library as libelf reads it, whatever language and CPU it is for. */
#ifndef CHECK_ELF_SECTIONS_H
#define CHECK_ELF_SECTIONS_H

#include "base/words.h"

#include <gelf.h>

/* NULL if it cannot be read or is no ELF file, and libelf takes that for an empty one. It lasts as
 * long as the task. */
Elf *open_elf(const char *path);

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

#endif
