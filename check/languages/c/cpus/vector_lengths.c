/* SVE and RVV code is right only if it is right at every length of vector, and on a CPU without them if it
 * asks. */
#include "check/languages/c/cpus/cpus.h"

#include <stdlib.h>
#include <string.h>

/* The shortest, one that is no power of two or an everyday one, and the longest that qemu has. */
static const unsigned sve_bits[] = {128, 384, 2048};
static const unsigned rvv_bits[] = {128, 256, 1024};

static bool has_sve(Bytes code)
{
    for (size_t at = 0; at + 4 <= code.size; at += 4)
        if ((code.data[at + 3] & 0x1e) == 0x04)
            return true;
    return false;
}

/* All vector code sets its length first, with vsetvl or its kin. An instruction has two bytes or four. */
static bool has_rvv(Bytes code)
{
    for (size_t at = 0; at + 4 <= code.size; at += (code.data[at] & 3) == 3 ? 4 : 2)
        if ((code.data[at] & 0x7f) == 0x57 && (code.data[at + 1] & 0x70) == 0x70)
            return true;
    return false;
}

static bool has_code(const Image *image, bool (*is_such)(Bytes code))
{
    for (ElfSection section = {0}; next_section(image->elf, &section);) {
        bool is_code = false;
        Bytes code = image_bytes_at(image, section.header.sh_addr, &is_code);
        if (is_code && is_such(code))
            return true;
    }
    return false;
}

static Cpu sve_cpu(unsigned bits)
{
    return (Cpu){.name = kept("max,sve-default-vector-length=%u", bits / 8),
                 .words = kept("SVE of %u bits", bits),
                 .is_emulated = true};
}

/* A CPU may keep the lanes that an instruction leaves undefined, or set all their bits. */
static Cpu rvv_cpu(unsigned bits, bool sets_bits)
{
    return (Cpu){.name = kept("rv64,v=true,vlen=%u,vext_spec=v1.0%s", bits,
                              sets_bits ? ",rvv_ta_all_1s=true,rvv_ma_all_1s=true" : ""),
                 .words =
                     kept("RVV of %u bits%s", bits, sets_bits ? ", with undefined lanes set" : ""),
                 .is_emulated = true};
}

/* The number after the last of these in the text, or 0. */
static unsigned number_after(const char *text, const char *label)
{
    unsigned number = 0;
    for (const char *at = text; (at = strstr(at, label)); at++)
        number = (unsigned)strtoul(at + strlen(label), NULL, 10);
    return number;
}

/* The file's attributes name each length that it counts on, as in "zvl128b1p0_zvl256b1p0". */
static unsigned least_rvv_bits(const Image *image)
{
    const Elf_Data *attributes =
        elf_rawdata(section_of_type(image->elf, SHT_LOPROC + 3).handle, NULL);
    unsigned least = rvv_bits[0];
    for (unsigned bits = least; attributes && bits <= UINT16_MAX; bits *= 2) {
        const char *name = kept("zvl%ub", bits);
        if (memmem(attributes->d_buf, attributes->d_size, name, strlen(name)))
            least = bits;
    }
    return least;
}

Cpus vector_lengths(const Image *image, const Words *flags)
{
    const Target *target = target_of_elf(image->elf);
    const char *all = words_joined(flags, " ");
    Cpus cpus = {0};
    if (target && target->elf_machine == EM_AARCH64 && has_code(image, has_sve)) {
        unsigned fixed = number_after(all, "-msve-vector-bits=");
        for (size_t i = 0; i < (fixed ? 1 : COUNT_OF(sve_bits)); i++)
            APPEND(&cpus, sve_cpu(fixed ? fixed : sve_bits[i]));
    }
    if (target && target->elf_machine == EM_RISCV && has_code(image, has_rvv)) {
        unsigned least = least_rvv_bits(image);
        APPEND(&cpus, rvv_cpu(least, false));
        for (size_t i = 1; i < COUNT_OF(rvv_bits) && !strstr(all, "-mrvv-vector-bits="); i++)
            if (rvv_bits[i] >= least)
                APPEND(&cpus, rvv_cpu(rvv_bits[i], i == 1));
    }
    return cpus;
}

static bool may_ask_for_features(const Image *image)
{
    EACH (const Symbol, each, &image->symbols)
        if (each->is_indirect)
            return true;
    return imports_any(image->elf, "getauxval __riscv_hwprobe syscall");
}

Cpus plainest_model(const Image *image)
{
    const Target *target = target_of_elf(image->elf);
    Cpus cpus = {0};
    if (target && target->plainest_model && may_ask_for_features(image))
        APPEND(&cpus, (Cpu){.name = target->plainest_model,
                            "without extensions",
                            .is_emulated = true,
                            .is_tentative = true});
    return cpus;
}
