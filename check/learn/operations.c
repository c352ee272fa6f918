/* One instruction of a CPU other than x86, as objdump writes it. Only its flow and a plain constant are read,
 * since these CPUs build large numbers and addresses in several steps. */
#include "check/learn/code.h"

#include "base/system/paths.h"

#include <stdlib.h>
#include <string.h>

/* Patterns for the names of its instructions. Where several fit, the first counts. */
static const struct {
    unsigned machine;
    const char *calls, *ends, *tables, *jumps, *branches;
    const char *keeping_conditions, *with_constants;
} instruction_sets[] = {
    {EM_AARCH64, "bl blr", "ret brk udf", "br", "b", "b.* cbz cbnz tbz tbnz",
     "cset* csel csin? cinc", "cmp ccmp cmn mov"},
    {EM_RISCV, "jal jalr", "ret ebreak unimp", "jr", "j", "beq* bne* blt* bge* bgt* ble*",
     "slt* seqz snez sgt*", "li slti*"},
    {EM_S390, "brasl bras basr", "", "br", "j jg", "j* c*ij* c*rj* brct* brx*", "loc* ipm",
     "chi cghi cfi cgfi clfi clgfi cli lhi lghi lgfi a*fi sl*fi"},
};

static uint64_t address_before_label(const char *operands)
{
    const char *end = strstr(operands, " <");
    const char *start = end;
    while (start && start > operands && strchr("0123456789abcdef", start[-1]))
        start--;
    return start ? strtoull(start, NULL, 16) : 0;
}

/* The second operand, as in "x0, #0x40" or "a5,64". */
static int64_t constant_in(const char *operands)
{
    const char *last = strrchr(operands, ',');
    const char *marked = strchr(operands, '#');
    const char *number = marked ? marked : last;
    return number && !strchr(number, '(') ? strtoll(number + 1, NULL, 0) : 0;
}

void read_other_operation(const Target *target, const char *text, Instruction *in)
{
    size_t row = 0;
    while (instruction_sets[row].machine != target->elf_machine)
        row++;
    const char *name = kept("%.*s", (int)strcspn(text, " \t"), text);
    const char *operands = text + strlen(name);
    uint64_t address = address_before_label(operands);
    if (fits_pattern(name, instruction_sets[row].calls))
        in->flow = strstr(operands, "<__sanitizer_cov_trace_pc") ? PROBE : ONWARD;
    else if (fits_pattern(name, instruction_sets[row].ends) || strcmp(text, "br\t%r14") == 0)
        in->flow = END;
    else if (fits_pattern(name, instruction_sets[row].tables))
        in->flow = address ? JUMP : TABLE;
    else if (fits_pattern(name, instruction_sets[row].jumps))
        in->flow = JUMP;
    else if (fits_pattern(name, instruction_sets[row].branches))
        in->flow = BRANCH;
    else if (strcmp(name, "adrp") == 0)
        address = 0; /* That is only a page. */
    /* objdump puts the two halves of a number together, as if that were an address. */
    if (strcmp(name, "addiw") == 0) {
        in->constant = (int64_t)address;
        address = 0;
    }
    in->target = in->flow == PROBE ? 0 : address;
    in->keeps_condition = fits_pattern(name, instruction_sets[row].keeping_conditions);
    if (fits_pattern(name, instruction_sets[row].with_constants))
        in->constant = constant_in(operands);
}
