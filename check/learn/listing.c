#include "check/learn/listing.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/languages/c/build/flags.h"
#include "check/places.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { FURTHEST_COMPARED = 64 };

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

static void read_constant(const char *name, const char *operands, Instruction *in)
{
    char *rest;
    if (starts_with(name, "lea") && !is_in_frame(operands))
        in->constant = strtoll(operands, NULL, 16);
    if (*operands != '$' || has_ending(operands, ",%rsp"))
        return;
    uint64_t bits = strtoull(operands + 1, &rest, 16);
    in->constant = bits >> 31 == 1 ? (int32_t)bits : (int64_t)bits;
    rest += *rest == ',';
    bool is_wide_register = starts_with(rest, "%r") && !strchr("bwd", rest[strlen(rest) - 1]);
    in->compares = starts_with(name, "movabs") ||
                   ((starts_with(name, "cmp") || starts_with(name, "xor")) && !is_in_frame(rest) &&
                    (!is_wide_register || llabs(in->constant) > UINT16_MAX));
    long offset = strchr(rest, '(') ? strtol(rest, NULL, 16) : -1;
    in->at = offset >= 0 && offset < FURTHEST_COMPARED ? (int)offset : -1;
}

/* Such as "jne    1139 <search+0x20>" or "lea    0xec4(%rip),%rax        # 2000 <table>". */
static void read_operation(char *text, Instruction *in)
{
    const char *name;
    do {
        name = strsep(&text, " ");
        text = text ? text + strspn(text, " ") : NULL;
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

static void read_line(char *line, const char *own, Instruction *next, Buffer *out)
{
    char *end;
    uint64_t address = strtoull(line, &end, 16);
    if (end > line && starts_with(end, ":\t")) {
        Instruction in = *next;
        in.address = address;
        read_operation(end + 2, &in);
        buffer_add(out, &in, sizeof in);
        next->starts_function = false;
    } else if (end > line && starts_with(end, " <")) {
        *next = (Instruction){.starts_function = true, .at = -1};
    } else if (own) {
        read_place(line, own, next);
    }
}

bool list_instructions(const char *path, uint64_t from, uint64_t to, const char *own, Buffer *out)
{
    Words command = {0};
    Words environment = {0};
    words_add(&environment, "LC_ALL=C");
    words_add_each(&command, "objdump --disassemble --no-show-raw-insn --wide");
    words_add_each(&command, own ? "--line-numbers" : "");
    if (to) {
        words_add(&command, "--start-address=0x%" PRIx64, from);
        words_add(&command, "--stop-address=0x%" PRIx64, to);
    }
    words_add(&command, "%s", as_operand(path));
    Buffer text = {0};
    bool listed = run_captured(&command, &environment, &text) &&
                  strstr(buffer_text(&text), "file format elf64-x86-64");
    Instruction next = {.at = -1};
    for (char *rest = buffer_text(&text), *line; listed && (line = strsep(&rest, "\n"));)
        read_line(line, own, &next, out);
    buffer_free(&text);
    words_free(&command);
    words_free(&environment);
    return listed;
}
