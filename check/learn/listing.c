/* Machine code, as objdump lists it. That of x86 is read here, and any other in operations.c.
 *
 * -fsanitize-coverage=trace-cmp would serve any CPU, but tells only what is compared, and only in a
 * source. Of the 270 numbers that are read here from corpus/faults it has 147, and no others. It lacks
 * sizes that are only added, such as that of drawn-block-edge.c, and all strings and tables. */
#include "check/learn/code.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/places.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { FURTHEST_COMPARED = 64 };

bool never_goes_onward(const Instruction *in)
{
    return in->flow == JUMP || in->flow == TABLE || in->flow == END;
}

static Flow flow_of(const char *name, const char *operands)
{
    if (starts_with(name, "call"))
        return strstr(operands, "<__sanitizer_cov_trace_pc") ? PROBE : ONWARD;
    if (starts_with(name, "ret") || starts_with(name, "ud2") || starts_with(name, "hlt"))
        return END;
    if (starts_with(name, "jmp"))
        return *operands == '*' ? TABLE : JUMP;
    return *name == 'j' ? BRANCH : ONWARD;
}

/* An unoptimised function keeps its variables by %rbp. */
static bool is_in_frame(const char *operands)
{
    return strstr(operands, "(%rbp") || strstr(operands, "%rsp") || strstr(operands, "(%rip");
}

/* Whether it may be holding bytes of an argument against the constant. A small number beside a whole
 * register is taken for a length. */
static bool may_compare(const char *name, const char *operand, int64_t constant)
{
    if (starts_with(name, "movabs"))
        return true;
    if (!starts_with(name, "cmp") && !starts_with(name, "xor"))
        return false;
    if (is_in_frame(operand))
        return false;
    bool is_whole_register = starts_with(operand, "%r") && !has_ending(operand, "b w d");
    return !is_whole_register || llabs(constant) > UINT16_MAX;
}

/* From an operand such as "0x3(%rax)"; otherwise -1. */
static int compared_offset(const char *operand)
{
    if (!strchr(operand, '('))
        return -1;
    long offset = strtol(operand, NULL, 16);
    return offset >= 0 && offset < FURTHEST_COMPARED ? (int)offset : -1;
}

static void read_constant(const char *name, const char *operands, Instruction *in)
{
    if (starts_with(name, "lea") && !is_in_frame(operands))
        in->constant = strtoll(operands, NULL, 16);
    if (*operands != '$' || has_ending(operands, ",%rsp"))
        return;
    char *other;
    uint64_t bits = strtoull(operands + 1, &other, 16);
    bool is_negative_int = bits >> 31 == 1;
    in->constant = is_negative_int ? (int32_t)bits : (int64_t)bits;
    if (*other == ',')
        other++;
    in->compares = may_compare(name, other, in->constant);
    in->at = compared_offset(other);
}

/* Such as "jne    1139 <search+0x20>" or "lea    0xec4(%rip),%rax        # 2000 <table>". */
static void read_operation(char *text, Instruction *in)
{
    const char *name;
    do {
        name = strsep(&text, " ");
        if (text)
            text += strspn(text, " ");
    } while (text && is_listed(name, "bnd notrack rep repz lock data16 addr32 cs ds"));
    const char *operands = text ? text : "";
    const char *comment = strstr(operands, "# ");
    in->flow = flow_of(name, operands);
    in->keeps_condition = starts_with(name, "set") || starts_with(name, "cmov");
    if (comment)
        in->target = strtoull(comment + 2, NULL, 16);
    else if ((*name == 'j' || starts_with(name, "call")) && *operands != '*')
        in->target = strtoull(operands, NULL, 16);
    if (in->flow == PROBE)
        in->target = 0;
    if (text)
        read_constant(name, strsep(&text, " "), in);
}

/* Such as "/src/search.c:12 (discriminator 1)". */
static void read_place(char *text, const char *own, Instruction *next)
{
    char *colon = strrchr(text, ':');
    if (!colon || !(isdigit((uint8_t)colon[1]) || colon[1] == '?'))
        return;
    *colon = '\0';
    next->line = (unsigned)strtoul(colon + 1, NULL, 10);
    if (!next->line || !(is_subjects_own(text) || strcmp(text, own) == 0))
        next->file = NULL;
    else if (!next->file || strcmp(next->file, short_path(text)) != 0)
        next->file = kept("%s", short_path(text));
}

static void read_line(const Target *target, char *line, const char *own, Instruction *next,
                      Listing *out)
{
    char *end;
    uint64_t address = strtoull(line, &end, 16);
    if (end > line && starts_with(end, ":\t")) {
        Instruction in = *next;
        in.address = address;
        if (is_x86(target))
            read_operation(end + 2, &in);
        else
            read_other_operation(target, end + 2, &in);
        /* Without addresses relative to the code, its constants are mostly offsets in a table. */
        if (target->elf_machine == EM_386 && !starts_with(end + 2, "cmp"))
            in.constant = 0;
        APPEND(out, in);
        next->starts_function = false;
    } else if (end > line && starts_with(end, " <")) {
        /* RISC-V keeps the labels within a function as symbols. */
        if (!starts_with(end, " <.L"))
            *next = (Instruction){.starts_function = true, .at = -1};
    } else if (own) {
        read_place(line, own, next);
    }
}

const char *disassembler_for(const Target *target)
{
    const char *own = target ? kept("%s-objdump", target->triple) : NULL;
    bool is_usual = !is_foreign_target(target) || (is_x86(target) && is_x86(own_target()));
    if (is_usual && program_exists("objdump"))
        return "objdump";
    return own && program_exists(own) ? own : NULL;
}

bool list_instructions(const Image *image, uint64_t from, uint64_t to, const char *own,
                       Listing *out)
{
    const Target *target = target_of_elf(image->elf);
    if (!target || !disassembler_for(target))
        return false;
    Words command =
        WORDS(disassembler_for(target), "--disassemble", "--no-show-raw-insn", "--wide");
    Words environment = words_of("LC_ALL=C");
    if (own)
        words_add(&command, "--line-numbers");
    if (to) {
        words_add(&command, "--start-address=0x%" PRIx64, from);
        words_add(&command, "--stop-address=0x%" PRIx64, to);
    }
    words_add(&command, "%s", as_operand(image->path));
    Captured text = run_captured(&command, &environment);
    bool listed = text.succeeded;
    Instruction next = {.at = -1};
    for (char *rest = text.output; listed && rest;)
        read_line(target, strsep(&rest, "\n"), own, &next, out);
    return listed;
}
