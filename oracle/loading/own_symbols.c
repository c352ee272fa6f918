/* Loads a library so that the functions which it and its own libraries define are the ones that they
 * call, even where libc or a sanitizer has one of the same name. */
#include "oracle/loading/load.h"

#include "base/fatal.h"
#include "base/text.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void __sanitizer_print_stack_trace(void) __attribute__((weak));

#if UINTPTR_MAX > UINT32_MAX
#define SYMBOL_INDEX ELF64_R_SYM
#else
#define SYMBOL_INDEX ELF32_R_SYM
#endif

typedef struct link_map Object;

static Object *object_of(void *library)
{
    Object *object = NULL;
    dlinfo(library, RTLD_DI_LINKMAP, &object);
    return object;
}

static const Object *holder_of(const void *address)
{
#ifdef DLFO_STRUCT_HAS_EH_DBASE /* Since glibc 2.35. Unlike dladdr, it reads no symbol table. */
    struct dl_find_object found;
    return _dl_find_object((void *)address, &found) == 0 ? found.dlfo_link_map : NULL;
#else
    void *holder = NULL;
    Dl_info ignored;
    return address && dladdr1(address, &ignored, &holder, RTLD_DL_LINKMAP) ? holder : NULL;
#endif
}

void *own_symbol(void *library, const char *name)
{
    void *address = dlsym(library, name);
    return holder_of(address) == object_of(library) ? address : NULL;
}

static uintptr_t dynamic_value(const Object *object, long tag)
{
    for (const ElfW(Dyn) *entry = object->l_ld; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_val;
    return 0;
}

/* On some architectures the loader has already added the object's base. */
static const char *dynamic_address(const Object *object, long tag)
{
    uintptr_t value = dynamic_value(object, tag);
    return (const char *)(value < object->l_addr ? value + object->l_addr : value);
}

static void overwrite(void **slot, void *address, const char *name)
{
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    if (mprotect((void *)((uintptr_t)slot / page * page), page, PROT_READ | PROT_WRITE) != 0)
        die("cannot redirect the subject's calls of %s: %s", name, last_error());
    *slot = address;
}

/* A slot holds the address of a symbol, which may be the object's own or come from elsewhere. */
typedef enum { IMPORTS, ALL_SLOTS } Slots;

static void redirect(const Object *object, Slots slots, Chooser *choose, void *context)
{
    const struct {
        long start, size;
        bool addends;
    } tables[] = {{DT_JMPREL, DT_PLTRELSZ, dynamic_value(object, DT_PLTREL) == DT_RELA},
                  {DT_RELA, DT_RELASZ, true},
                  {DT_REL, DT_RELSZ, false}};
    const ElfW(Sym) *symbols = (const void *)dynamic_address(object, DT_SYMTAB);
    const char *names = dynamic_address(object, DT_STRTAB);
    uintptr_t calls = (uintptr_t)dynamic_address(object, DT_JMPREL);
    for (size_t t = 0; t < COUNT_OF(tables); t++) {
        size_t size = dynamic_value(object, tables[t].size);
        size_t step = tables[t].addends ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel));
        for (size_t at = 0; at < size; at += step) {
            const ElfW(Rel) *entry = (const void *)(dynamic_address(object, tables[t].start) + at);
            size_t index = SYMBOL_INDEX(entry->r_info);
            uintptr_t slot = object->l_addr + entry->r_offset;
            /* On RISC-V the table of all relocations holds those of calls a second time. */
            bool is_repeat = t > 0 && (uintptr_t)entry - calls < dynamic_value(object, DT_PLTRELSZ);
            if (!index || is_repeat || slot % sizeof(void *))
                continue;
            bool is_own = *(uintptr_t *)slot == object->l_addr + symbols[index].st_value;
            if (is_own && slots == IMPORTS)
                continue;
            const char *name = names + symbols[index].st_name;
            void *chosen = choose(name, *(void **)slot, context);
            if (chosen && chosen != *(void **)slot)
                overwrite((void **)slot, chosen, name);
        }
    }
}

void redirect_imports(void *library, Chooser *choose, void *context)
{
    redirect(object_of(library), IMPORTS, choose, context);
}

static void *choose_by_name(const char *name, void *address, void *context)
{
    (void)address;
    const Import *wanted = context;
    return strcmp(name, wanted->name) == 0 ? wanted->address : NULL;
}

void replace_stub(void *library, const char *name)
{
    const Object *holder = holder_of(dlsym(library, name));
    if (holder)
        redirect(holder, ALL_SLOTS, choose_by_name, &(Import){name, dlsym(RTLD_DEFAULT, name)});
}

/* `loaded` is a buffer of the handles of all that came in with the library. */
static void *prefer_own(const char *name, void *address, void *loaded)
{
    /* Few slots lead to a global name, and finding an owner takes longer. */
    if (address != dlsym(RTLD_DEFAULT, name))
        return NULL;
    const Buffer *list = loaded;
    void *own = NULL;
    for (size_t i = 0; i < list->size / sizeof own && !own; i++)
        own = own_symbol(((void **)(void *)list->data)[i], name);
    return own;
}

void *open_self_bound(const char *path)
{
    if (!__sanitizer_print_stack_trace)
        return dlopen(path, RTLD_NOW | RTLD_DEEPBIND);
    /* Deep binding would also take malloc and its kin away from the sanitizers, so here it is done
     * by hand, among only those objects that came in with the library. */
    bool was_loaded = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    void *library = dlopen(path, RTLD_NOW);
    if (!library || was_loaded)
        return library;
    Buffer list = {0};
    for (const Object *object = object_of(library); object; object = object->l_next) {
        void *each = dlopen(object->l_name, RTLD_NOW | RTLD_NOLOAD);
        if (each && !own_symbol(each, "__sanitizer_print_stack_trace"))
            buffer_add(&list, &each, sizeof each);
    }
    for (size_t i = 0; i < list.size / sizeof library; i++)
        redirect_imports(((void **)(void *)list.data)[i], prefer_own, &list);
    buffer_free(&list);
    return library;
}
