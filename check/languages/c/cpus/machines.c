/* Puts a program on a CPU: this machine's own, that with features hidden, or a guest's. */
#include "check/languages/c/cpus/cpus.h"

#include "base/system/process.h"
#include "check/languages/c/build/build.h"
#include "check/languages/language.h"

#include <string.h>

static void lose_what_guests_lack(Program *program)
{
    const Target *target = program->cpu.target;
    program->lacks[FUZZING] = "a fuzzer runs only on this machine's own CPU";
    if (target->bits == 32)
        program->lacks[HUGE_ARGUMENTS] = "its addresses have 32 bits";
    program->threaded_library = NULL;
}

/* A filter confines only this machine's own system calls, which an emulator makes for its program. */
static bool make_guest(const Compiler *compiler, Program *program)
{
    Cpu *cpu = &program->cpu;
    cpu->target = compiler->target;
    cpu->sanitizers = compiler->sanitizers;
    if (program->scratch || !runs_without_emulator(compiler))
        cpu->is_emulated = true;
    const char *model = cpu->name && !cpu->features ? cpu->name : cpu->target->usual_model;
    cpu->launcher = launcher_of(compiler, cpu->is_emulated ? model : NULL, NULL);
    cpu->guest = refusal() ? NULL : build_guest(compiler, !program->library);
    lose_what_guests_lack(program);
    return cpu->guest;
}

/* A source's own build has been fitted to the emulator, but what the user has built has not. */
static bool can_be_emulated(const Machines *m, const Compiler *compiler, const Program *program)
{
    if (m->sources && compiler->sanitizers == ASAN_AND_UBSAN)
        return true;
    if (!needs_asan(compiler, program->library))
        return true;
    if (!m->sources && program->preload && asan_starts_under_emulator(compiler, program->preload))
        return true;
    return refuse("%s has code that was built with ASan, which cannot run under %s", program->name,
                  compiler->target->emulator);
}

static bool move(Fleet *self, const Cpu *cpu, Program *program)
{
    Machines *m = (Machines *)self;
    program->cpu = *cpu;
    program->cpu.target = m->target;
    program->cpu.sanitizers = ASAN_AND_UBSAN;
    if (!is_foreign_target(m->target) && !cpu->is_emulated)
        return true;
    Compiler compiler =
        m->sources ? m->sources->compiler : compiler_choose(m->target, false, false);
    if (refusal())
        return false;
    if (!is_foreign_target(m->target) && !program_exists(m->target->emulator))
        return refuse("that needs %s, which on Debian is in the package qemu-user",
                      m->target->emulator);
    if (m->sources && !is_foreign_target(m->target) && !m->sources->is_emulated) {
        compiler = compiler_under_emulator(compiler);
        if (!build_for_emulator(m->sources, &compiler, program))
            return false;
    }
    if (!can_be_emulated(m, &compiler, program) || !make_guest(&compiler, program))
        return false;
    /* A library's traps are its own. */
    if (!m->sources)
        program->cpu.sanitizers = ASAN_AND_UBSAN;
    return true;
}

static const char *code_of(const Program *program)
{
    return program->machine_code ? program->machine_code : program->library;
}

static Cpus lengths_of(const Machines *m, const Image *image)
{
    Words flags = m->sources ? flags_for_source(&m->sources->flags, 0) : m->told->flags;
    return vector_lengths(image, &flags);
}

/* The words in the string literals of its own files. */
static Words quoted_words(Sources *sources)
{
    Words words = {0};
    for (size_t i = 0; i < sources->flags.sources.count; i++) {
        const char *text = preprocess_source(sources, i);
        Cursor at = {.token = {text, 0}};
        for (advance(&at); at.token.length; advance(&at)) {
            if (at.place.system || *at.token.start != '"')
                continue;
            Words parts = words_split(token_text(at.token), "\",=");
            words_join(&words, &parts);
        }
    }
    return words;
}

static void add_cpus(Cpus *all, Cpus more, size_t from)
{
    for (size_t i = from; i < more.count; i++)
        APPEND(all, more.list[i]);
}

static Cpus others(Fleet *self, const Program *program)
{
    Machines *m = (Machines *)self;
    Cpus cpus = {0};
    if (m->cpu)
        return cpus;
    Image image = image_open(code_of(program));
    add_cpus(&cpus, plainest_model(&image), 0);
    add_cpus(&cpus, lengths_of(m, &image), is_foreign_target(m->target));
    if (m->sources && can_hide_features(&image)) {
        Words names = quoted_words(m->sources);
        add_cpus(&cpus, levels_for(&names), 0);
    }
    /* Only an emulator shows that a path uses an instruction which the CPU lacks. */
    if (asks_for_x86_features(&image, program->entry))
        add_cpus(&cpus, older_models(), 0);
    return cpus;
}

static Omissions left_out(Fleet *self)
{
    Machines *m = (Machines *)self;
    if (m->sources)
        return omissions_in(preprocess_source(m->sources, 0), m->function, m->target,
                            &m->sources->compiler.command);
    if (!m->assembler.count)
        return (Omissions){0};
    Words command = words_copy(&m->assembler);
    ADD_WORDS(&command, "-E", "-dD", "-dI");
    Compiler compiler = compiler_choose(m->target, false, false);
    return omissions_in(run_captured(&command, NULL).output, NULL, m->target, &compiler.command);
}

Machines *machines_open(const Spec *told, const Target *target, Sources *sources)
{
    return KEPT(Machines, {others, move, left_out}, told, target, told->cpu, .sources = sources);
}

bool names_a_model(const char *cpu)
{
    return cpu && !level_named(cpu).name;
}

static bool told_cpu(const Machines *m, const Program *program, Cpu *cpu)
{
    const char *name = m->cpu;
    *cpu = names_a_model(name) ? (Cpu){.name = name, .is_emulated = true} : level_named(name);
    cpu->is_tentative = false;
    cpu->has_all_it_may_use = true;
    if (cpu->is_emulated && !m->target)
        return refuse("--cpu needs a --target on this machine");
    if (cpu->is_emulated)
        return true;
    Image image = image_open(code_of(program));
    return can_hide_features(&image) ||
           refuse("--cpu %s hides features from __builtin_cpu_supports, which needs a source for "
                  "x86 that uses it.\nOtherwise name a model of qemu's, such as Nehalem.",
                  name);
}

bool give_first_cpu(Machines *machines, Program *program)
{
    Cpu cpu = {0};
    program->fleet = &machines->fleet;
    if (machines->cpu && !told_cpu(machines, program, &cpu))
        return false;
    if (!machines->cpu && is_foreign_target(machines->target)) {
        Image image = image_open(code_of(program));
        Cpus lengths = lengths_of(machines, &image);
        cpu = lengths.count ? lengths.list[0] : cpu;
    }
    return move(&machines->fleet, &cpu, program);
}

bool give_builtin_its_cpu(const Spec *told, Program *program)
{
    const Target *target = told->target ? told->target : own_target();
    if (!is_foreign_target(target) && !told->cpu)
        return true;
    if (!target || (told->cpu && !names_a_model(told->cpu)))
        return refuse(
            "for a built-in, --cpu takes a model of qemu's for its target, such as Nehalem");
    Compiler compiler = compiler_choose(target, false, false);
    if (refusal())
        return false;
    compiler = compiler_under_emulator(compiler);
    program->cpu = (Cpu){.name = told->cpu, .is_emulated = told->cpu};
    program->preload = compiler.runtime;
    program->checks = checks_in_words(&compiler, false);
    return make_guest(&compiler, program);
}
