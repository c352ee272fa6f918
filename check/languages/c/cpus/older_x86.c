/* Whether a search picks its path by the features of an x86 CPU, and the older ones that it then runs as. */
#include "check/languages/c/cpus/cpus.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/supervise/cpu_features.h"

#include <inttypes.h>
#include <string.h>

/* Each has the features of those before it too. `names` are the new ones, as the code spells them. */
static const struct {
    const char *name;
    uint32_t features;
    const char *names;
} levels[] = {
    {"scalar", HAS_CMOV, ""},
    {"sse2", HAS_MMX | HAS_SSE | HAS_SSE2, "mmx sse sse2 x86-64"},
    {"sse3", HAS_SSE3, "sse3"},
    {"ssse3", HAS_SSSE3, "ssse3"},
    {"sse4.1", HAS_SSE4_1, "sse4.1"},
    {"sse4.2", HAS_SSE4_2 | HAS_POPCNT | HAS_AES | HAS_PCLMUL,
     "sse4.2 popcnt aes pclmul x86-64-v2"},
    {"avx", HAS_AVX, "avx"},
    {"avx2", HAS_AVX2 | HAS_FMA | HAS_BMI | HAS_BMI2, "avx2 fma bmi bmi2 lzcnt x86-64-v3"},
};

#define NEWER_NAMES "avx512* avx10* avxvnni gfni vaes vpclmulqdq x86-64-v4"

/* For code that names no feature, such as an object file. */
#define USUAL_NAMES "sse4.2 avx2 avx512f"

static bool has_avx512(void)
{
#if defined __x86_64__ || defined __i386__
    return __builtin_cpu_supports("avx512f");
#else
    return false;
#endif
}

static Cpu level_at(size_t index)
{
    Cpu cpu = {.name = levels[index].name, .is_tentative = true};
    cpu.words = index ? "later features hidden" : "all features hidden";
    for (size_t i = 0; i <= index; i++)
        cpu.features |= levels[i].features;
    return cpu;
}

Cpu level_named(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(levels); i++)
        if (strcmp(name, levels[i].name) == 0)
            return level_at(i);
    return (Cpu){0};
}

static bool names_any(const Words *names, const char *patterns)
{
    EACH_WORD (name, names)
        if (*name && fits_pattern(name, patterns))
            return true;
    return false;
}

Cpus levels_for(const Words *names)
{
    Cpus cpus = {0};
    for (size_t i = 1; i < COUNT_OF(levels); i++)
        if (names_any(names, levels[i].names))
            APPEND(&cpus, level_at(i - 1));
    bool names_newer = names_any(names, NEWER_NAMES);
    if (!cpus.count && !names_newer) {
        Words usual = words_of(USUAL_NAMES);
        return levels_for(&usual);
    }
    if (names_newer && has_avx512())
        APPEND(&cpus, level_at(COUNT_OF(levels) - 1));
    return cpus;
}

Cpus older_models(void)
{
    Cpus cpus = {0};
    APPEND(&cpus, (Cpu){.name = "Opteron_G1", .words = "with SSE2"});
    APPEND(&cpus, (Cpu){.name = "Nehalem", .words = "with SSE4.2"});
    if (has_avx512())
        APPEND(&cpus, (Cpu){.name = "Haswell", .words = "with AVX2"});
    EACH (Cpu, cpu, &cpus)
        cpu->is_emulated = cpu->is_tentative = true;
    return cpus;
}

/* Its two bytes may also be part of another instruction. A listing that begins within one soon finds its step. */
static bool is_cpuid(const Image *image, uint64_t address)
{
    enum { RUN_UP = 96 };
    Words command = words_of("objdump --disassemble --no-show-raw-insn");
    words_add(&command, "--start-address=0x%" PRIx64, address > RUN_UP ? address - RUN_UP : 0);
    words_add(&command, "--stop-address=0x%" PRIx64, address + 2);
    ADD_WORDS(&command, as_operand(image->path));
    Captured listing = run_captured(&command, NULL);
    return !listing.succeeded || strstr(listing.output, "\tcpuid");
}

static bool has_cpuid(const Image *image)
{
    for (ElfSection section = {0}; next_section(image->elf, &section);) {
        bool is_code = false;
        Bytes code = image_bytes_at(image, section.header.sh_addr, &is_code);
        for (size_t at = 0; is_code && at + 2 <= code.size; at++)
            if (code.data[at] == 0x0f && code.data[at + 1] == 0xa2 &&
                is_cpuid(image, section.header.sh_addr + at))
                return true;
    }
    return false;
}

bool can_hide_features(const Image *image)
{
    return symbol_named(&image->symbols, "__wrap___cpu_indicator_init");
}

bool asks_for_x86_features(const Image *image, const char *symbol)
{
    if (!is_x86(target_of_elf(image->elf)))
        return false;
    const Symbol *search = symbol ? symbol_named(&image->symbols, symbol) : NULL;
    if (can_hide_features(image) || (search && search->is_indirect))
        return true;
    return imports_any(image->elf, "__x86_get_cpuid_feature_leaf") || has_cpuid(image);
}
