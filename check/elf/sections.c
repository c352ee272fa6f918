/* An object file or library as libelf reads it, whatever language and CPU it is for. */
#include "check/elf/symbols.h"

#include <fcntl.h>
#include <unistd.h>

static void release_elf(void *elf)
{
    elf_end(elf);
}

Elf *open_elf(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return NULL;
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(file, ELF_C_READ_MMAP_PRIVATE, NULL);
    bool is_read = elf_kind(elf) == ELF_K_ELF && elf_cntl(elf, ELF_C_FDREAD) == 0;
    close(file);
    keep_with(release_elf, elf);
    return is_read ? elf : NULL;
}

const Target *target_of_elf(Elf *elf)
{
    GElf_Ehdr header;
    if (!gelf_getehdr(elf, &header))
        return NULL;
    unsigned bits = header.e_ident[EI_CLASS] == ELFCLASS32 ? 32 : 64;
    bool is_big_endian = header.e_ident[EI_DATA] == ELFDATA2MSB;
    for (size_t i = 0; target_at(i); i++) {
        const Target *each = target_at(i);
        if (each->elf_machine == header.e_machine && each->bits == bits &&
            each->is_big_endian == is_big_endian)
            return each;
    }
    return NULL;
}

bool is_linked(Elf *elf)
{
    GElf_Ehdr header;
    return gelf_getehdr(elf, &header) && header.e_type != ET_REL;
}

bool next_section(Elf *elf, ElfSection *section)
{
    section->handle = elf_nextscn(elf, section->handle);
    return gelf_getshdr(section->handle, &section->header);
}

ElfSection section_of_type(Elf *elf, unsigned type)
{
    for (ElfSection section = {0}; next_section(elf, &section);)
        if (section.header.sh_type == type)
            return section;
    return (ElfSection){0};
}

int by_address(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}
