#include "check/elf/image.h"

#include <stdlib.h>

typedef struct {
    uint64_t address, value;
} Addressed;

static void add_pair(Buffer *pairs, uint64_t address, uint64_t value)
{
    buffer_add(pairs, &(Addressed){address, value}, sizeof(Addressed));
}

static void sort(Buffer *pairs)
{
    qsort(buffer_text(pairs), pairs->size / sizeof(Addressed), sizeof(Addressed), by_address);
}

static uint64_t value_at(const Buffer *pairs, uint64_t address)
{
    const Addressed *found =
        bsearch(&address, pairs->data, pairs->size / sizeof *found, sizeof *found, by_address);
    return found ? found->value : 0;
}

static void read_pointers(Image *image, const ElfSection *section)
{
    Elf_Data *relocations = elf_getdata(section->handle, NULL);
    Elf_Data *symbols = elf_getdata(elf_getscn(image->elf, section->header.sh_link), NULL);
    GElf_Rela entry;
    for (int i = 0; gelf_getrela(relocations, i, &entry); i++) {
        GElf_Sym symbol = {0};
        int index = (int)GELF_R_SYM(entry.r_info);
        if (index == 0 || (gelf_getsym(symbols, index, &symbol) && symbol.st_shndx != SHN_UNDEF))
            add_pair(&image->pointers, entry.r_offset, symbol.st_value + (uint64_t)entry.r_addend);
    }
}

bool image_open(Image *image, const char *path)
{
    *image = (Image){path, .elf = open_elf(path)};
    image->symbols = all_symbols(image->elf);
    image->names_every_function = section_of_type(image->elf, SHT_SYMTAB).handle;
    for (ElfSection section = {0}; next_section(image->elf, &section);)
        if (section.header.sh_type == SHT_RELA)
            read_pointers(image, &section);
    for (size_t i = 0; i < image->symbols.count; i++) {
        const Symbol *symbol = &image->symbols.list[i];
        if (symbol->is_data && symbol->size)
            add_pair(&image->objects, symbol->address, symbol->size);
    }
    sort(&image->pointers);
    sort(&image->objects);
    return image->elf;
}

void image_close(Image *image)
{
    elf_end(image->elf);
    buffer_free(&image->pointers);
    buffer_free(&image->objects);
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
    *is_code = false;
    for (ElfSection section = {0}; next_section(image->elf, &section);) {
        const GElf_Shdr *header = &section.header;
        bool is_loaded = header->sh_type == SHT_PROGBITS && (header->sh_flags & SHF_ALLOC);
        if (!is_loaded || address - header->sh_addr >= header->sh_size)
            continue;
        size_t offset = (size_t)(address - header->sh_addr);
        const Elf_Data *data = elf_getdata(section.handle, NULL);
        if (data && offset < data->d_size) {
            *is_code = header->sh_flags & SHF_EXECINSTR;
            return bytes_of((const uint8_t *)data->d_buf + offset, data->d_size - offset);
        }
    }
    return (Bytes){0};
}
