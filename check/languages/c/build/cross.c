/* Compilers for another CPU, and how their programs are started here. */
#include "check/languages/c/build/compiler.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/elf/symbols.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>

/* Older ones, and gcc 12, lack RISC-V's vector intrinsics. */
enum { FIRST_CLANG_WITH_RVV = 16, LATEST_CLANG = 30 };

#define TO_INSTALL "`make deps-cross` in kmpcheck's source installs those of every target."

const char *with_target(const char *clang, const Target *target)
{
    return kept("%s --target=%s", clang, target->triple);
}

/* A CC that is gcc for this machine says nothing of another. */
static Words candidates_for(const Target *target, bool cpp)
{
    Words names = {0};
    const char *variable;
    const char *named = compiler_in_environment(cpp, &variable);
    Compiler own = named ? compiler_named(variable, named) : (Compiler){0};
    if (own.command.count && target_of_compiler(&own) == target)
        return WORDS(named);
    if (own.is_clang)
        ADD_WORDS(&names, with_target(named, target));
    for (int version = LATEST_CLANG;
         target->elf_machine == EM_RISCV && version >= FIRST_CLANG_WITH_RVV; version--)
        if (program_exists(kept("clang-%d", version)))
            ADD_WORDS(&names, with_target(kept("clang-%d", version), target));
    if (!cpp || program_exists(kept("%s-g++", target->triple)))
        words_add(&names, "%s-gcc", target->triple);
    ADD_WORDS(&names, with_target("clang", target));
    return names;
}

static bool has_library(const Compiler *compiler, const char *name)
{
    const char *path = compiler_library(compiler, name);
    return path && target_of_elf(open_elf(path)) == compiler->target;
}

static bool can_link(const Compiler *compiler, bool cpp)
{
    return has_library(compiler, "crt1.o") && has_library(compiler, "crtbeginS.o") &&
           (!cpp || has_library(compiler, "libstdc++.so"));
}

Compiler cross_compiler(const Target *target, bool cpp)
{
    if (sizeof(size_t) * 8 < target->bits) {
        refuse("a kmpcheck of 32 bits cannot check for %s", target->name);
        return (Compiler){0};
    }
    Words candidates = candidates_for(target, cpp);
    EACH_WORD (candidate, &candidates) {
        Compiler compiler = compiler_named(cpp ? "CXX" : "CC", candidate);
        compiler.target = target;
        if (compiler.command.count && can_link(&compiler, cpp))
            return compiler;
    }
    const char *package = replaced(target->triple, "_", "-");
    const char *emulator = program_exists(target->emulator) ? "" : " qemu-user";
    refuse("no %s compiler for %s was found. On Debian, install: %s-%s "
           "libc6-dev-%s-cross%s\n" TO_INSTALL,
           cpp ? "C++" : "C", target->name, cpp ? "g++" : "gcc", package, target->debian, emulator);
    return (Compiler){0};
}

static const char *ubsan_runtime(const Compiler *compiler)
{
    if (!compiler->is_clang)
        return has_library(compiler, "libubsan.so") ? compiler_library(compiler, "libubsan.so")
                                                    : NULL;
    if (!compiler->runtime)
        return NULL;
    const char *name = replaced(file_name(compiler->runtime), "asan", "ubsan_standalone");
    return real_path(kept("%s/%s", parent_folder(compiler->runtime), name));
}

/* Before version 8, qemu takes memory for each page that is reserved, and newer runtimes reserve terabytes. */
static bool keeps_table_of_pages(const Target *target)
{
    Words command = WORDS(target->emulator, "--version");
    const char *version = strstr(run_captured(&command, NULL).output, "version ");
    return version && strtol(version + strlen("version "), NULL, 10) < 8;
}

static const char *empty_program(const Compiler *compiler)
{
    const char *program = temporary_path("empty-program");
    Words command = words_copy(&compiler->command);
    ADD_WORDS(&command, write_temporary("empty.c", "int main(void) { return 0; }\n"), "-o",
              program);
    run_captured(&command, NULL);
    return program;
}

bool asan_starts_under_emulator(const Compiler *compiler, const char *preload)
{
    static uint64_t known_to_start;
    uint64_t runtime = fingerprint(preload, strlen(preload));
    if (compiler->target->emulated != ASAN_AND_UBSAN)
        return false;
    if (compiler->target->bits == 32 || runtime == known_to_start)
        return true;
    const char *room = keeps_table_of_pages(compiler->target) ? "ulimit -v 500000000; " : "";
    Words command = WORDS("/bin/sh", "-c", kept("%sulimit -t 20; exec \"$@\"", room), "sh");
    Words launcher = launcher_of(compiler, compiler->target->usual_model, NULL);
    words_join(&command, &launcher);
    ADD_WORDS(&command, "--preload", preload, empty_program(compiler));
    Words environment = words_of("ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0");
    if (run_captured(&command, &environment).succeeded)
        known_to_start = runtime;
    return runtime == known_to_start;
}

Compiler compiler_under_emulator(Compiler compiler)
{
    const Target *target = compiler.target;
    bool has_asan = compiler.runtime && target_of_elf(open_elf(compiler.runtime)) == target;
    if (has_asan && asan_starts_under_emulator(&compiler, compiler.runtime))
        return compiler;
    compiler.runtime = target->emulated >= UBSAN ? ubsan_runtime(&compiler) : NULL;
    compiler.sanitizers = compiler.runtime ? UBSAN : UBSAN_TRAPS;
    return compiler;
}

const char *own_loader(void)
{
    Dl_info loader;
    return dladdr((void *)getauxval(AT_BASE), &loader) ? loader.dli_fname : NULL;
}

const char *folder_of_libc(const Compiler *compiler)
{
    return compiler_library_folder(compiler, "libc.so.6");
}

/* The loader is named, since the program's own name for it is a path on another machine. */
static Words loader_of(const Compiler *compiler)
{
    if (!is_foreign_target(compiler->target))
        return WORDS(own_loader());
    const char *folder = folder_of_libc(compiler);
    const char *loader = folder ? kept("%s/%s", folder, compiler->target->loader) : NULL;
    if (!loader || !real_path(loader))
        loader = compiler_library(compiler, compiler->target->loader);
    if (!folder || !loader) {
        refuse("%s has no glibc for %s. On Debian, install: libc6-dev-%s-cross\n" TO_INSTALL,
               compiler->name, compiler->target->name, compiler->target->debian);
        return (Words){0};
    }
    /* A toolchain may keep its own libraries apart from libc. */
    Words folders = WORDS(folder, compiler_library_folder(compiler, "libgcc_s.so.1"));
    const char *more = getenv("LD_LIBRARY_PATH");
    if (more && *more)
        ADD_WORDS(&folders, more);
    Words distinct = {0};
    EACH_WORD (each, &folders)
        words_add_once(&distinct, each);
    return WORDS(loader, "--library-path", words_joined(&distinct, ":"));
}

/* A kernel may have been built without its 32-bit interface. */
bool runs_without_emulator(const Compiler *compiler)
{
    if (!is_foreign_target(compiler->target))
        return true;
    if (!is_x86(compiler->target) || !is_x86(own_target()))
        return false;
    Words command = loader_of(compiler);
    ADD_WORDS(&command, "--version");
    return !refusal() && run_captured(&command, NULL).succeeded;
}

Words launcher_of(const Compiler *compiler, const char *model, const Words *environment)
{
    const Target *target = compiler->target;
    Words launcher = {0};
    if (model && !program_exists(target->emulator))
        refuse("%s is not installed. On Debian, install: qemu-user\n" TO_INSTALL, target->emulator);
    else if (model)
        ADD_WORDS(&launcher, program_path(target->emulator), "-cpu", model);
    for (size_t i = 0; model && environment && i < environment->count; i++)
        ADD_WORDS(&launcher, "-E", environment->list[i]);
    Words loader = loader_of(compiler);
    words_join(&launcher, &loader);
    return launcher;
}
