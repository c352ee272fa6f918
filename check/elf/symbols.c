#include "check/elf/symbols.h"

#include "base/system/process.h"

#include <string.h>

typedef enum { WITHOUT_LOCALS, WITH_LOCALS } Locals;

/* All zeros for a symbol that lies in none. `wide_index` serves a file with over 65,279 sections. */
static GElf_Shdr section_holding(Elf *elf, const GElf_Sym *entry, GElf_Word wide_index)
{
    GElf_Shdr header = {0};
    if (entry->st_shndx == SHN_XINDEX)
        gelf_getshdr(elf_getscn(elf, wide_index), &header);
    else if (entry->st_shndx < SHN_LORESERVE)
        gelf_getshdr(elf_getscn(elf, entry->st_shndx), &header);
    return header;
}

static void add_table(Elf *elf, unsigned type, Locals locals, Symbols *symbols)
{
    ElfSection table = section_of_type(elf, type);
    Elf_Data *entries = elf_getdata(table.handle, NULL);
    Elf_Data *wide_indices = NULL;
    if (type == SHT_SYMTAB)
        wide_indices = elf_getdata(section_of_type(elf, SHT_SYMTAB_SHNDX).handle, NULL);
    GElf_Sym entry;
    GElf_Word wide_index;
    for (int i = 1; gelf_getsymshndx(entries, wide_indices, i, &entry, &wide_index); i++) {
        const char *name = elf_strptr(elf, table.header.sh_link, entry.st_name);
        if (!name || entry.st_shndx == SHN_UNDEF)
            continue;
        if (GELF_ST_BIND(entry.st_info) == STB_LOCAL && locals == WITHOUT_LOCALS)
            continue;
        GElf_Shdr section = section_holding(elf, &entry, wide_index);
        int kind = GELF_ST_TYPE(entry.st_info);
        Symbol symbol = {.name = kept("%.*s", (int)strcspn(name, "@"), name),
                         .address = entry.st_value,
                         .size = entry.st_size,
                         .is_function = kind == STT_FUNC,
                         .is_data = kind == STT_OBJECT,
                         .is_indirect = kind == STT_GNU_IFUNC,
                         .is_in_code = section.sh_flags & SHF_EXECINSTR,
                         .is_weak =
                             GELF_ST_BIND(entry.st_info) == STB_WEAK && kind != STT_GNU_IFUNC};
        /* In an object file it counts from its section, which has an address once libdw opens it. */
        if (!is_linked(elf))
            symbol.address += section.sh_addr;
        APPEND(symbols, symbol);
    }
}

Symbols exported_symbols(Elf *elf)
{
    Symbols list = {0};
    add_table(elf, is_linked(elf) ? SHT_DYNSYM : SHT_SYMTAB, WITHOUT_LOCALS, &list);
    return list;
}

Symbols all_symbols(Elf *elf)
{
    Symbols list = {0};
    add_table(elf, SHT_DYNSYM, WITH_LOCALS, &list);
    add_table(elf, SHT_SYMTAB, WITH_LOCALS, &list);
    return list;
}

Words imported_names(Elf *elf)
{
    Words names = {0};
    ElfSection table = section_of_type(elf, SHT_DYNSYM);
    Elf_Data *entries = elf_getdata(table.handle, NULL);
    GElf_Sym entry;
    for (int i = 1; gelf_getsym(entries, i, &entry); i++) {
        const char *name = elf_strptr(elf, table.header.sh_link, entry.st_name);
        if (name && entry.st_shndx == SHN_UNDEF)
            ADD_WORDS(&names, name);
    }
    return names;
}

bool imports_any(Elf *elf, const char *names)
{
    Words imports = imported_names(elf);
    EACH_WORD (name, &imports)
        if (is_listed(name, names))
            return true;
    return false;
}

const Symbol *symbol_named(const Symbols *symbols, const char *name)
{
    for (size_t i = 0; i < symbols->count; i++)
        if (strcmp(symbols->list[i].name, name) == 0)
            return &symbols->list[i];
    return NULL;
}

/* As C++ and Rust do it. */
static bool is_mangled(const char *name)
{
    return (starts_with(name, "_Z") || starts_with(name, "_R")) && !strpbrk(name, " \t\n'\"\\");
}

/* A line for each mangled name, or NULL. A library's names may be too many for a command line. */
static char *ask_demangler(const Symbols *symbols)
{
    Words names = {0};
    EACH (const Symbol, each, symbols)
        if (is_mangled(each->name))
            ADD_WORDS(&names, each->name);
    if (!names.count || !program_exists("c++filt"))
        return NULL;
    Words command = words_of("c++filt --no-verbose");
    words_add(&command, "@%s", write_temporary("mangled", words_framed(&names, "", "\n")));
    Captured answer = run_captured(&command, NULL);
    return answer.succeeded ? answer.output : NULL;
}

void demangle_symbols(Symbols *symbols)
{
    char *answer = ask_demangler(symbols);
    EACH (Symbol, each, symbols) {
        bool is_answered = is_mangled(each->name) && answer && *answer;
        each->written = is_answered ? strsep(&answer, "\n") : each->name;
    }
}

const char *demangled(const char *name)
{
    Symbol symbol = {.name = name};
    demangle_symbols(&(Symbols){&symbol, .count = 1});
    return symbol.written;
}
