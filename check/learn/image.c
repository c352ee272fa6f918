#include "check/learn/image.h"

#include <fcntl.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    uint64_t address, value;
} Addressed;

static int by_address(const void *a, const void *b)
{
    uint64_t x = ((const Addressed *)a)->address;
    uint64_t y = ((const Addressed *)b)->address;
    return (x > y) - (x < y);
}

static uint64_t value_at(const Buffer *pairs, uint64_t address)
{
    const Addressed *found =
        pairs->size ? bsearch(&(Addressed){address, 0}, pairs->data,
                              pairs->size / sizeof(Addressed), sizeof(Addressed), by_address)
                    : NULL;
    return found ? found->value : 0;
}

static void sort(Buffer *pairs)
{
    qsort(buffer_text(pairs), pairs->size / sizeof(Addressed), sizeof(Addressed), by_address);
}

static void read_pointers(Image *image, Elf_Data *relocations, Elf_Data *symbols)
{
    GElf_Rela entry;
    for (int i = 0; gelf_getrela(relocations, i, &entry); i++) {
        GElf_Sym symbol = {0};
        int index = (int)GELF_R_SYM(entry.r_info);
        if (index == 0 || (gelf_getsym(symbols, index, &symbol) && symbol.st_shndx != SHN_UNDEF))
            buffer_add(&image->pointers,
                       &(Addressed){entry.r_offset, symbol.st_value + (uint64_t)entry.r_addend},
                       sizeof(Addressed));
    }
}

static void read_objects(Image *image, Elf_Data *symbols)
{
    GElf_Sym symbol;
    for (int i = 0; gelf_getsym(symbols, i, &symbol); i++)
        if (GELF_ST_TYPE(symbol.st_info) == STT_OBJECT && symbol.st_size)
            buffer_add(&image->objects, &(Addressed){symbol.st_value, symbol.st_size},
                       sizeof(Addressed));
}

static Elf_Scn *next_section(const Image *image, Elf_Scn *section, GElf_Shdr *header)
{
    section = elf_nextscn(image->elf, section);
    return section && gelf_getshdr(section, header) ? section : NULL;
}

static bool holds_symbols(const GElf_Shdr *header)
{
    return header->sh_type == SHT_SYMTAB || header->sh_type == SHT_DYNSYM;
}

bool image_open(Image *image, const char *path)
{
    elf_version(EV_CURRENT);
    *image = (Image){kept("%s", path), .file = open(path, O_RDONLY | O_CLOEXEC)};
    image->elf = image->file < 0 ? NULL : elf_begin(image->file, ELF_C_READ_MMAP, NULL);
    GElf_Shdr header;
    for (Elf_Scn *s = NULL; image->elf && (s = next_section(image, s, &header));) {
        if (header.sh_type == SHT_RELA)
            read_pointers(image, elf_getdata(s, NULL),
                          elf_getdata(elf_getscn(image->elf, header.sh_link), NULL));
        if (holds_symbols(&header))
            read_objects(image, elf_getdata(s, NULL));
        image->names_every_function = image->names_every_function || header.sh_type == SHT_SYMTAB;
    }
    sort(&image->pointers);
    sort(&image->objects);
    return image->elf;
}

void image_close(Image *image)
{
    elf_end(image->elf);
    if (image->path && image->file >= 0)
        close(image->file);
    buffer_free(&image->pointers);
    buffer_free(&image->objects);
}

uint64_t image_symbol(const Image *image, const char *name)
{
    GElf_Shdr header;
    GElf_Sym symbol;
    for (Elf_Scn *s = NULL; (s = next_section(image, s, &header));)
        for (int i = 0; holds_symbols(&header) && gelf_getsym(elf_getdata(s, NULL), i, &symbol);
             i++) {
            const char *own = elf_strptr(image->elf, header.sh_link, symbol.st_name);
            if (own && symbol.st_shndx != SHN_UNDEF && strcmp(own, name) == 0)
                return symbol.st_value;
        }
    return 0;
}

uint64_t image_pointer_at(const Image *image, uint64_t address)
{
    return value_at(&image->pointers, address);
}

uint64_t image_object_size(const Image *image, uint64_t address)
{
    return value_at(&image->objects, address);
}

Bytes image_bytes_at(const Image *image, uint64_t address, bool *is_code)
{
    GElf_Shdr header;
    *is_code = false;
    for (Elf_Scn *s = NULL; (s = next_section(image, s, &header));) {
        size_t offset = (size_t)(address - header.sh_addr);
        const Elf_Data *data = header.sh_type == SHT_PROGBITS && (header.sh_flags & SHF_ALLOC) &&
                                       address - header.sh_addr < header.sh_size
                                   ? elf_getdata(s, NULL)
                                   : NULL;
        if (data && offset < data->d_size) {
            *is_code = header.sh_flags & SHF_EXECINSTR;
            return bytes_of((const uint8_t *)data->d_buf + offset, data->d_size - offset);
        }
    }
    return (Bytes){0};
}
