/* A flag is passed on only if it is listed here, since others may write files, load plug-ins or change
 * how a function is called. It goes unmentioned only if it is listed here too. */
#include "check/languages/c/database/recorded.h"

#include "base/system/paths.h"

#include <string.h>

typedef struct {
    FlagUse use;
    const char *flags; /* separated by blanks */
} Row;

/* Flags that have a value, by how they begin. The first that fits counts. */
static const Row with_a_value[] = {
    {FLAG_PRECOMPILED, "-include-pch"},
    {FLAG_LEFT_OUT, "-isystem-after -isysroot -iprefix -iwithprefixbefore -iwithprefix -imultilib "
                    "-ivfsoverlay --sysroot -target -arch -mllvm --param -Xassembler -B"},
    {FLAG_TAKEN, "-D -U"},
    {FLAG_FOLDER, "-I -isystem -iquote -idirafter"},
    {FLAG_HEADER, "-include -imacros"},
    {FLAG_LANGUAGE, "-x"},
    {FLAG_FOR_PREPROCESSOR, "-Xpreprocessor"},
    {FLAG_FOR_FRONT_END, "-Xclang"},
    {FLAG_IGNORED, "-o -MF -MT -MQ -MJ -L -l -Xlinker --serialize-diagnostics -dumpdir "
                   "-dumpbase-ext -dumpbase"},
};

/* The others, as patterns. -fNAME stands for -fno-NAME too, and -mNAME for -mno-NAME. */
static const Row without_a_value[] = {
    {FLAG_LEFT_OUT, "-Ofast -Wa,--defsym* -Wa,-I* -gcc-* -gen-*"},
    {FLAG_OPTIMISATION, "-O -O[0-9gsz]"},

    /* The language, as far as the system's libraries still fit the code */
    {FLAG_TAKEN, "-std=* -ansi -trigraphs -pthread -fsigned-char -funsigned-char "
                 "-fsigned-bitfields -funsigned-bitfields -fshort-enums "
                 "-mms-bitfields -fwrapv -fwrapv-pointer -ftrapv -fstrict-* "
                 "-fdelete-null-pointer-checks -fgnu89-inline -fgnu-keywords -fasm -fcommon "
                 "-fms-extensions -fplan9-extensions -fdollars-in-identifiers -ffreestanding "
                 "-fhosted -flax-vector-conversions* -fexec-charset=* -fwide-exec-charset=* "
                 "-finput-charset=* -ftrivial-auto-var-init=* -masm=*"},
    {FLAG_TAKEN, "-fpermissive -frtti -fexceptions -fchar8_t -fconcepts -fcoroutines "
                 "-foperator-names -faccess-control -fthreadsafe-statics -fsized-deallocation "
                 "-faligned-new* -felide-constructors -fconstexpr-* -ftemplate-depth*"},

    /* The processor */
    {FLAG_TAKEN, "-march=* -mcpu=* -mtune=* -mfpu=* -m64 -mgeneral-regs-only -mmmx -msse* -mssse3 "
                 "-mavx* -mevex512 -mamx-* -mbmi* -mpopcnt -mlzcnt -mabm -mtbm -madx -mmovbe "
                 "-mcrc32 -mcx16 -mpclmul -mvpclmulqdq -maes -mvaes -msha* -mgfni -mfma* -mf16c "
                 "-mxop -mprfchw -mrdrnd -mrdseed -mxsave* -maltivec -mvsx -mstrict-align "
                 "-munaligned-access"},

    /* Messages, outputs and debug information */
    {FLAG_IGNORED, "-W* -w -pedantic* -Qunused-arguments -v -c -S -- -pipe -g* -M -MM -MD -MMD -MP "
                   "-save-temps* -fdiagnostics-* -fcolor-diagnostics -fansi-escape-codes "
                   "-fmessage-length=* -fmax-errors=* -ferror-limit=* -f*-backtrace-limit=* "
                   "-fdebug-* -fstandalone-debug -f*-prefix-map=* -fdump-* -fopt-info* "
                   "-ftime-* -fstack-usage -frecord-* -fvar-tracking* -fident -fpch-* "
                   "-frandom-seed=*"},

    /* Linking */
    {FLAG_IGNORED, "-fPIC -fpic -fPIE -fpie -pie -no-pie -shared -static -rdynamic -fuse-ld=* "
                   "-flto* -ffat-lto-objects -fuse-linker-plugin -fvisibility* -fplt "
                   "-fsemantic-interposition -ffunction-sections -fdata-sections"},

    /* Code that does the same, but is faster, hardened or measured */
    {FLAG_IGNORED, "-fbuiltin* -finline* -funroll-* -ftree-* -fvectorize -fslp-vectorize "
                   "-falign-* -foptimize-sibling-calls -fomit-frame-pointer "
                   "-momit-leaf-frame-pointer -mred-zone -mvzeroupper -mprefer-vector-width=* "
                   "-f*unwind-tables -fstack-protector* -fstack-clash-protection "
                   "-fcf-protection* -mbranch-protection=* -fsanitize* -fprofile-* "
                   "-fcoverage-* -ftest-coverage --coverage -pg"},
};

static FlagRule rule_by_beginning(const char *flag)
{
    for (const Row *row = with_a_value; row < with_a_value + COUNT_OF(with_a_value); row++)
        for (const char *name = row->flags; *name; name += strspn(name, " ")) {
            size_t length = strcspn(name, " ");
            if (strncmp(flag, name, length) == 0)
                return (FlagRule){row->use, length};
            name += length;
        }
    return (FlagRule){FLAG_LEFT_OUT, 0};
}

FlagRule flag_rule(const char *flag)
{
    /* These only look like -I, -o and -l with a value. */
    if (is_listed(flag, "-I- -openmp -load"))
        return (FlagRule){FLAG_LEFT_OUT, 0};
    FlagRule rule = rule_by_beginning(flag);
    if (rule.name_length)
        return rule;
    if (fits_pattern(flag, "-fno-* -mno-*"))
        flag = kept("-%c%s", flag[1], flag + strlen("-fno-"));
    for (size_t i = 0; i < COUNT_OF(without_a_value); i++)
        if (fits_pattern(flag, without_a_value[i].flags))
            return (FlagRule){without_a_value[i].use, 0};
    return (FlagRule){FLAG_LEFT_OUT, 0};
}
