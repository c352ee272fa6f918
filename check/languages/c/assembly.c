/* A file in assembly is built as a library, and then called as one without types. */
#include "check/languages/c/native.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/languages/c/build/build.h"

#define LINKED_AS_LIBRARY "-shared -Wl,-Bsymbolic,-z,noexecstack"

bool is_assembly(const char *name)
{
    return has_ending(name, ".S .s .sx");
}

Words assembling_flags(const Spec *told)
{
    Flags flags = flags_sort(told->name, &told->flags);
    Words words = words_of("-gdwarf-4 -fPIC " LINKED_AS_LIBRARY);
    EACH_WORD (source, &flags.sources)
        ADD_WORDS(&words, as_operand(source));
    words_join(&words, &flags.linking);
    return words;
}

static bool assemble_with(Build *b, const Spec *told, const char *flag, const char *library)
{
    Words command = words_copy(&b->compiler->command);
    Words flags = assembling_flags(told);
    words_add_each(&command, flag);
    words_join(&command, &flags);
    return run_step(b, &command, library);
}

/* Another target's assembler tells whether the file is for that one. */
static const Target *target_that_takes(const Spec *told, const Target *tried)
{
    Flags flags = flags_sort(told->name, &told->flags);
    for (size_t i = 0; target_at(i); i++) {
        const Target *target = target_at(i);
        Compiler clang = compiler_named("CC", with_target("clang", target));
        Compiler gcc = compiler_named("CC", kept("%s-gcc", target->triple));
        Build b = {"assembly", "", .compiler = gcc.command.count ? &gcc : &clang};
        if (target == tried || !b.compiler->command.count)
            continue;
        Words command = words_copy(&b.compiler->command);
        words_join(&command, &flags.compiling);
        words_add_each(&command, widest_flag(target));
        ADD_WORDS(&command, "-c", as_operand(told->name));
        if (run_step(&b, &command, temporary_path("assembly.o")))
            return target;
    }
    return NULL;
}

static bool refuse_unassembled(const Spec *told, const Target *target, const char *errors)
{
    enum { MOST_LINES = 4 };
    const Target *other = target_that_takes(told, target);
    if (other)
        return refuse("%s is written for another CPU; give --target %s", told->name, other->name);
    Words lines = words_split(errors, "\n");
    words_cut(&lines, MOST_LINES);
    return refuse(
        "%s does not build as a shared library:\n%s\nGive the flags and other files that it "
        "needs after --. If it is for another CPU, give --target.",
        told->name, words_joined(&lines, "\n"));
}

const char *assemble(Native *native)
{
    const Spec *told = native->told;
    const Target *target = native->machines->target;
    Compiler compiler = compiler_choose(target, false, false);
    if (refusal() || !require_executable_temporaries())
        return NULL;
    Build b = {"assembly", "", .compiler = &compiler};
    const char *library = temporary_path("search.so");
    native->assembling_flag = "";
    if (!assemble_with(&b, told, "", library)) {
        const char *errors = b.errors;
        native->assembling_flag = target ? widest_flag(target) : "";
        if (!assemble_with(&b, told, native->assembling_flag, library)) {
            refuse_unassembled(told, target, errors);
            return NULL;
        }
    }
    Flags flags = flags_sort(told->name, &told->flags);
    Words *assembler = &native->machines->assembler;
    *assembler = words_copy(&compiler.command);
    words_add_each(assembler, native->assembling_flag);
    words_join(assembler, &flags.compiling);
    ADD_WORDS(assembler, as_operand(told->name));
    native->common.variable = compiler.variable;
    native->common.tool = compiler.name;
    if (*native->assembling_flag)
        native->common.assumed = kept("%s was added", native->assembling_flag);
    return library;
}
