#include "check/learn/study.h"

#include "check/learn/constants.h"
#include "oracle/loading/load.h"

static void reach_search(Code *code, const Setup *setup)
{
    const char *symbol = setup->program->entry;
    bool streams = setup->claims.shape == SHAPE_STREAM;
    for (size_t i = 0; symbol && i < (streams ? COUNT_OF(stream_suffixes) : 1); i++) {
        const char *name = kept("%s%s", symbol, streams ? stream_suffixes[i] : "");
        const Symbol *function = symbol_named(&code->image.symbols, name);
        if (function && function->address)
            code_reach(code, function->address);
    }
}

/* Returns what is in the way, or NULL. */
static const char *read_code(Study *study, const Setup *setup)
{
    const Program *program = setup->program;
    if (!disassembler_for(program->cpu.target))
        return "reading its code needs objdump, from binutils";
    const char *path = program->machine_code;
    if (offers(program, COVERAGE)) {
        if (!build_other(program, TRACED, &setup->claims, &study->traced))
            return "it does not build for tracing";
        path = study->traced.library;
    }
    if (!path)
        return "its file was not found";
    if (code_open(&study->code, path, program->source))
        reach_search(&study->code, setup);
    return study->code.order.count ? NULL : "its machine code could not be read";
}

Study study_program(const Setup *setup)
{
    const Program *program = setup->program;
    Study study = {.obstacle = program->lacks[READABLE_CODE]};
    if (study.obstacle)
        return study;
    Constants constants = {0};
    const char *script = program->library ? "" : (char *)kept_file(program->source).data;
    if (!script)
        return (Study){.obstacle = "its file cannot be read again"};
    if (program->library)
        study.obstacle = read_code(&study, setup);
    constants_of_text(&constants, script);
    constants_of_code(&constants, &study.code);
    /* Only x86-64 has each number and address in one instruction. */
    const Target *target = program->cpu.target;
    if (program->library && program->source && target && target->elf_machine != EM_X86_64)
        constants_of_source(&constants, read_text(program->source));
    study.learned = constants_sorted(&constants);
    return study;
}
