/* A shared object as it lies in its file: symbols, data and pointers, by address. */
#include "check/elf/symbols.h"

static void read_pointers(Image *image, const ElfSection *section)
{
    Elf_Data *relocations = elf_getdata(section->handle, NULL);
    Elf_Data *symbols = elf_getdata(elf_getscn(image->elf, section->header.sh_link), NULL);
    GElf_Rela entry;
    for (int i = 0; gelf_getrela(relocations, i, &entry); i++) {
        GElf_Sym symbol = {0};
        int index = (int)GELF_R_SYM(entry.r_info);
        if (index == 0 || (gelf_getsym(symbols, index, &symbol) && symbol.st_shndx != SHN_UNDEF))
            APPEND(&image->pointers,
                   (Addressed){entry.r_offset, symbol.st_value + (uint64_t)entry.r_addend});
    }
}

Image image_open(const char *path)
{
    Elf *elf = open_elf(path);
    Image image = {path, elf, all_symbols(elf),
                   .names_every_function = section_of_type(elf, SHT_SYMTAB).handle};
    for (ElfSection section = {0}; next_section(elf, &section);)
        if (section.header.sh_type == SHT_RELA)
            read_pointers(&image, &section);
    EACH (const Symbol, symbol, &image.symbols)
        if (symbol->is_data && symbol->size)
            APPEND(&image.objects, (Addressed){symbol->address, symbol->size});
    SORT(&image.pointers, by_address);
    SORT(&image.objects, by_address);
    return image;
}

uint64_t image_pointer_at(const Image *image, uint64_t address)
{
    const Addressed *pointer = LOOK_UP(&address, &image->pointers, by_address);
    return pointer ? pointer->value : 0;
}

uint64_t image_object_size(const Image *image, uint64_t address)
{
    const Addressed *object = LOOK_UP(&address, &image->objects, by_address);
    return object ? object->value : 0;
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
