/* The architectures that a search can be checked for, and the CPU that one run has. */
#ifndef CHECK_SPEC_TARGET_H
#define CHECK_SPEC_TARGET_H

#include "base/words.h"

/* What looks at a source's code as it runs, from the least. */
typedef enum { UBSAN_TRAPS, UBSAN, ASAN_AND_UBSAN } Sanitizers;

/* Instructions that a compiler uses only with a flag. */
typedef struct {
    const char *flag;
    const char *macros; /* that it defines, with blanks between */
} Extension;

enum { MOST_EXTENSIONS = 3 };

typedef struct {
    const char *name;    /* as --target takes it */
    const char *aliases; /* patterns for the first part of a compiler's triple, or for a folder */
    const char *triple;
    const char *debian; /* its name in packages */
    const char *emulator, *usual_model;
    const char *loader;
    unsigned elf_machine, bits;
    bool is_big_endian;
    bool tells_only_pages; /* of the address of a bad access */
    Sanitizers emulated;   /* the most that run under its emulator */
    const char *headers;   /* patterns for those of its intrinsics */
    const char *macros;    /* that tell it from the others, besides those of size and byte order */
    Extension extensions[MOST_EXTENSIONS + 1]; /* from the least; the last has no flag */
    const char *plainest_model; /* NULL if it has none that a search might treat otherwise */
} Target;

#define TARGET_NAMES "aarch64|riscv64|s390x|i686|x86_64"

/* Each of these gives NULL if there is none. */
const Target *target_at(size_t index);
const Target *target_named(const char *name); /* or by an alias */
const Target *target_of_triple(const char *triple);
const Target *own_target(void);

/* What a compiler's name or its flags say, such as s390x-linux-gnu-gcc, --target=aarch64 or -m32. */
const Target *target_of_command(const Words *command);

/* One whose intrinsics are in a header that the text names, unless they are `current`'s too. */
const Target *target_of_headers(const char *text, const Target *current, const char **header);

/* For NULL, this machine's. */
static inline bool is_foreign_target(const Target *target)
{
    return target && target != own_target();
}

bool is_x86(const Target *target);

/* That of its last extension. */
const char *widest_flag(const Target *target);

/* What a compiler and the standard headers define for it, as NAME or NAME=VALUE. `extension` may be NULL. */
Words macros_of(const Target *target, const Extension *extension);

/* What a program runs on. All zeros is this machine as it is. */
typedef struct {
    const Target *target;
    const char *name;  /* as --cpu takes it, or NULL for the usual one */
    const char *words; /* what sets it apart, or NULL */
    bool is_emulated;
    Sanitizers sanitizers; /* the most that run on it */
    uint32_t features; /* if not 0, __builtin_cpu_supports sees only these; see cpu_features.h */
    bool is_tentative; /* the search need not be meant to run on it */
    bool
        has_all_it_may_use; /* so an illegal instruction is a fault, and no gap of the emulator's */

    /* Unless kmpcheck itself can run there: a copy of the judge, and what starts a program such as that. */
    const char *guest;
    Words launcher;
} Cpu;

#endif
