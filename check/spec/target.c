#include "check/spec/target.h"

#include "base/system/paths.h"

#include <elf.h>
#include <string.h>

#define SSE2_MACROS "__MMX__ __SSE__ __SSE2__"
#define AVX2_MACROS                                                                                \
    SSE2_MACROS " __SSE3__ __SSSE3__ __SSE4_1__ __SSE4_2__ __POPCNT__ __AVX__ __AVX2__ __BMI__ "   \
                "__BMI2__ __LZCNT__"
#define SVE_MACROS "__ARM_FEATURE_SVE __ARM_FEATURE_CRC32"
#define RVV_MACROS "__riscv_vector __riscv_v __riscv_v_intrinsic=11000 __riscv_v_min_vlen=128"

/* Under qemu, ASan starts for neither riscv64 nor s390x, and for x86_64 it takes all memory. Debian has no
 * UBSan runtime for riscv64. */
static const Target targets[] = {
    {"x86_64",
     "x86_64 x86-64 amd64 x64",
     "x86_64-linux-gnu",
     "amd64",
     "qemu-x86_64",
     "max",
     "ld-linux-x86-64.so.2",
     EM_X86_64,
     64,
     .emulated = UBSAN,
     "*intrin.h cpuid.h",
     "__x86_64__ __x86_64 __amd64__ " SSE2_MACROS,
     {{"-march=haswell", AVX2_MACROS},
      {"-march=skylake-avx512",
       AVX2_MACROS " __AVX512F__ __AVX512BW__ __AVX512VL__ __AVX512DQ__ __AVX512CD__"}}},
    {"aarch64",
     "aarch64 arm64",
     "aarch64-linux-gnu",
     "arm64",
     "qemu-aarch64",
     "max",
     "ld-linux-aarch64.so.1",
     EM_AARCH64,
     64,
     .emulated = ASAN_AND_UBSAN,
     "arm_neon.h arm_sve.h arm_acle.h",
     "__aarch64__ __AARCH64EL__ __ARM_NEON __ARM_ARCH=8 __ARM_64BIT_STATE __CHAR_UNSIGNED__",
     {{"-march=armv8.4-a+crypto", "__ARM_FEATURE_CRC32 __ARM_FEATURE_DOTPROD __ARM_FEATURE_CRYPTO"},
      {"-march=armv8.2-a+sve", SVE_MACROS},
      {"-march=armv8.5-a+sve2+sve2-bitperm", SVE_MACROS " __ARM_FEATURE_SVE2"}},
     "cortex-a53"},
    {"riscv64",
     "riscv64 riscv64gc",
     "riscv64-linux-gnu",
     "riscv64",
     "qemu-riscv64",
     "rv64",
     "ld-linux-riscv64-lp64d.so.1",
     EM_RISCV,
     64,
     .emulated = UBSAN_TRAPS,
     "riscv_vector.h",
     "__riscv __riscv_xlen=64 __CHAR_UNSIGNED__",
     {{"-march=rv64gc_zba_zbb", "__riscv_zba __riscv_zbb"},
      {"-march=rv64gcv", RVV_MACROS},
      {"-march=rv64gcv_zba_zbb", RVV_MACROS " __riscv_zba __riscv_zbb"}},
     "rv64,v=false,zba=false,zbb=false"},
    {"s390x",
     "s390x",
     "s390x-linux-gnu",
     "s390x",
     "qemu-s390x",
     "max",
     "ld64.so.1",
     EM_S390,
     64,
     .is_big_endian = true,
     .tells_only_pages = true,
     UBSAN,
     "vecintrin.h s390intrin.h",
     "__s390__ __s390x__ __zarch__ __CHAR_UNSIGNED__",
     {{"-march=z14 -mzvector", "__VX__ __VEC__"}}},
    {"i686",
     "i[3-6]86",
     "i686-linux-gnu",
     "i386",
     "qemu-i386",
     "max",
     "ld-linux.so.2",
     EM_386,
     32,
     .emulated = ASAN_AND_UBSAN,
     "*intrin.h cpuid.h",
     "__i386__ __i386 __i686__",
     {{"-msse2", SSE2_MACROS}, {"-march=haswell", AVX2_MACROS}}},
};

const Target *target_at(size_t index)
{
    return index < COUNT_OF(targets) ? &targets[index] : NULL;
}

const Target *target_named(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(targets); i++)
        if (fits_pattern(name, targets[i].aliases))
            return &targets[i];
    return NULL;
}

const Target *target_of_triple(const char *triple)
{
    return target_named(kept("%.*s", (int)strcspn(triple, "-\n"), triple));
}

const Target *own_target(void)
{
#if defined __x86_64__
    return target_named("x86_64");
#elif defined __AARCH64EL__
    return target_named("aarch64");
#elif defined __riscv && __riscv_xlen == 64
    return target_named("riscv64");
#elif defined __s390x__
    return target_named("s390x");
#elif defined __i386__
    return target_named("i686");
#else
    return NULL;
#endif
}

bool is_x86(const Target *target)
{
    return target && (target->elf_machine == EM_X86_64 || target->elf_machine == EM_386);
}

static bool is_source_name(const char *word)
{
    return has_ending(word, ".cc .c++");
}

const Target *target_of_command(const Words *command)
{
    const Target *target = NULL;
    const char *previous = "";
    EACH_WORD (word, command) {
        if (starts_with(word, "--target="))
            target = target_of_triple(word + strlen("--target="));
        else if (strcmp(previous, "-target") == 0)
            target = target_of_triple(word);
        else if (strcmp(word, "-m32") == 0 && is_x86(target ? target : own_target()))
            target = target_named("i686");
        else if (!target && *word != '-' && *previous != '-' && !is_source_name(word) &&
                 fits_pattern(file_name(word), "*-*cc *-*cc-[0-9]* *-*++ *-*++-[0-9]* *-clang"))
            target = target_of_triple(file_name(word));
        previous = word;
    }
    return target;
}

const Target *target_of_headers(const char *text, const Target *current, const char **header)
{
    Words words = words_split(text, "<>\"'/: \t\r\n");
    EACH_WORD (word, &words) {
        if (!has_ending(word, ".h"))
            continue;
        /* The pattern of x86 also fits the headers of s390x, which then wins. */
        const Target *owner = NULL;
        for (size_t i = 0; i < COUNT_OF(targets); i++)
            if (fits_pattern(word, targets[i].headers) && !(owner && is_x86(&targets[i])))
                owner = &targets[i];
        if (owner && owner != current && !(is_x86(owner) && is_x86(current))) {
            *header = word;
            return owner;
        }
    }
    return NULL;
}

const char *widest_flag(const Target *target)
{
    const Extension *last = target->extensions;
    while (last[1].flag)
        last++;
    return last->flag;
}

Words macros_of(const Target *target, const Extension *extension)
{
    const char *most = target->bits == 32 ? "0xffffffffU" : "0xffffffffffffffffU";
    unsigned bytes = target->bits / 8;
    Words macros = words_of(target->macros);
    words_add_each(&macros, extension ? extension->macros : "");
    words_add_each(&macros,
                   target->bits == 32 ? "__ILP32__" : "__LP64__ _LP64 __SIZEOF_INT128__=16");
    words_add_each(&macros, kept("__SIZEOF_POINTER__=%u __SIZEOF_LONG__=%u __SIZEOF_SIZE_T__=%u "
                                 "__BYTE_ORDER__=%s",
                                 bytes, bytes, bytes, target->is_big_endian ? "4321" : "1234"));
    words_add_each(&macros,
                   "__ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __linux__ __unix__");
    /* The others come from the standard headers. */
    words_add_each(&macros, kept("__WORDSIZE=%u SIZE_MAX=%s UINTPTR_MAX=%s ULONG_MAX=%s",
                                 target->bits, most, most, most));
    words_add_each(&macros, "UINT32_MAX=0xffffffffU UINT64_MAX=0xffffffffffffffffU "
                            "__LITTLE_ENDIAN=1234 __BIG_ENDIAN=4321 __BYTE_ORDER=__BYTE_ORDER__ "
                            "LITTLE_ENDIAN=1234 BIG_ENDIAN=4321 BYTE_ORDER=__BYTE_ORDER__");
    return macros;
}
