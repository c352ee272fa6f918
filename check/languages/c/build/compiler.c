#include "check/languages/c/build/compiler.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <wordexp.h>

/* As make would, but for a path that merely has a blank in it, and running nothing. */
static Words split_command(const char *name)
{
    Words command = {0};
    wordexp_t words;
    if (program_exists(name)) {
        words_add(&command, "%s", name);
    } else if (wordexp(name, &words, WRDE_NOCMD) == 0) {
        for (size_t i = 0; i < words.we_wordc && program_exists(words.we_wordv[0]); i++)
            words_add(&command, "%s", words.we_wordv[i]);
        wordfree(&words);
    }
    return command;
}

static Captured ask(const Compiler *compiler, const char *options)
{
    Words command = words_copy(&compiler->command);
    words_add_each(&command, options);
    return run_captured(&command, NULL);
}

static const char *if_readable(const char *path)
{
    return path[0] == '/' && access(path, R_OK) == 0 ? path : NULL;
}

/* Where it has a library, or else just the name. NULL if it does not run. */
static const char *library_of(const Compiler *compiler, const char *name)
{
    Captured answer = ask(compiler, kept("-print-file-name=%s", name));
    return answer.succeeded ? words_split(answer.output, "\n").list[0] : NULL;
}

/* Its name and folder vary with the version and the machine, so it is read off a planned link. */
static const char *runtime_in_link(const char *plan)
{
    Words words = words_split(plan, "\"");
    EACH_WORD (word, &words)
        if (fits_pattern(word, "*libclang_rt.asan*.so"))
            return if_readable(word);
    return NULL;
}

/* Starting clang is a good part of the time to a first finding. One that is installed in the usual way, with
 * the files of one version beside it, need not be asked. NULL for any other compiler. */
static const char *runtime_beside_clang(const Words *command)
{
    const char *path = command->count == 1 ? real_path(program_path(command->list[0])) : NULL;
    struct utsname machine;
    Words entries = {0};
    if (!path || !fits_pattern(path, "*/bin/clang */bin/clang-[0-9]*") || uname(&machine) != 0 ||
        !words_add_folder(&entries, kept("%s/../lib/clang", parent_folder(path)), ""))
        return NULL;
    Words versions = {0};
    EACH_WORD (entry, &entries)
        words_add_once(&versions, real_path(entry) ? real_path(entry) : entry);
    if (versions.count != 1 || sizeof(void *) != sizeof(uint64_t))
        return NULL;
    return if_readable(
        kept("%s/lib/linux/libclang_rt.asan-%s.so", versions.list[0], machine.machine));
}

Compiler compiler_named(const char *variable, const char *name)
{
    Compiler compiler = {variable, name, split_command(name), .target = own_target(),
                         .sanitizers = ASAN_AND_UBSAN};
    if (compiler.command.count == 0)
        return compiler;
    compiler.runtime = runtime_beside_clang(&compiler.command);
    compiler.is_clang = compiler.runtime;
    if (compiler.is_clang)
        return compiler;
    Captured plan = ask(&compiler, "-fsanitize=address -shared-libasan -### -x c /dev/null");
    compiler.is_clang = plan.succeeded && strstr(plan.output, "clang");
    if (compiler.is_clang) {
        compiler.runtime = runtime_in_link(plan.output);
        return compiler;
    }
    const char *runtime = library_of(&compiler, "libasan.so");
    if (runtime)
        compiler.runtime = if_readable(runtime);
    else
        compiler.command = (Words){0};
    return compiler;
}

const char *compiler_library(const Compiler *compiler, const char *name)
{
    const char *path = library_of(compiler, name);
    return path && *path == '/' ? real_path(path) : NULL;
}

const char *compiler_library_folder(const Compiler *compiler, const char *name)
{
    const char *path = compiler_library(compiler, name);
    return path ? parent_folder(path) : NULL;
}

const char *compiler_in_environment(bool cpp, const char **variable)
{
    const char *cxx = getenv("CXX");
    *variable = cpp && cxx && *cxx ? "CXX" : "CC";
    const char *named = getenv(*variable);
    return named && *named ? named : NULL;
}

const Target *target_of_compiler(const Compiler *compiler)
{
    const Target *named = target_of_command(&compiler->command);
    if (named || !compiler->command.count || runtime_beside_clang(&compiler->command))
        return named ? named : own_target();
    Captured answer = ask(compiler, "-dumpmachine");
    const char *triple = words_split(answer.output, "\n").list[0];
    if (!answer.succeeded || !strchr(triple, '-') || strchr(triple, ' ') || !own_target())
        return own_target();
    if (!target_of_triple(triple))
        refuse("%s builds for %s, and kmpcheck knows only " TARGET_NAMES "; mend or unset %s",
               compiler->name, triple, compiler->variable);
    return target_of_triple(triple);
}

static const Target *target_in_environment(bool cpp)
{
    const char *variable;
    const char *named = compiler_in_environment(cpp, &variable);
    return named ? target_of_compiler(&(Compiler){variable, named, .command = split_command(named)})
                 : NULL;
}

const Target *target_named_by(const Target *option, const Words *flags, bool cpp)
{
    const Target *target = option ? option : target_of_command(flags);
    if (target)
        return target;
    target = target_in_environment(cpp);
    return is_foreign_target(target) ? target : NULL;
}

const char *sanitizing_flags(const Compiler *compiler)
{
    static const char *const flags[] = {[UBSAN_TRAPS] = ("-fsanitize=undefined " TRAPPING),
                                        [UBSAN] = "-fsanitize=undefined",
                                        [ASAN_AND_UBSAN] = SANITIZERS};
    return flags[compiler->sanitizers];
}

const char *checks_in_words(const Compiler *compiler, bool with_threads)
{
    static const char *const names[] = {[UBSAN_TRAPS] = "UBSan's trap mode",
                                        [UBSAN] = "UBSan",
                                        [ASAN_AND_UBSAN] = "ASan and UBSan"};
    return kept("under %s by %s",
                with_threads ? "ASan, UBSan and TSan" : names[compiler->sanitizers],
                compiler->name);
}

Compiler compiler_choose(const Target *target, bool cpp, bool needs_runtime)
{
    if (is_foreign_target(target)) {
        Compiler cross = cross_compiler(target, cpp);
        return needs_runtime && !refusal() ? compiler_under_emulator(cross) : cross;
    }
    const char *variable;
    const char *named = compiler_in_environment(cpp, &variable);
    bool told = named && !is_foreign_target(target_in_environment(cpp));
    Words candidates = told ? WORDS(named) : words_of("clang gcc cc");
    const char *present = NULL;
    EACH_WORD (candidate, &candidates) {
        Compiler compiler = compiler_named(cpp ? "CXX" : "CC", candidate);
        if (needs_runtime ? compiler.runtime != NULL : compiler.command.count > 0)
            return compiler;
        if (compiler.command.count)
            present = candidate;
    }
    if (present)
        refuse(
            "%s has no AddressSanitizer runtime; install it (on Debian, libclang-rt-dev for clang),"
            "\nor name another compiler in %s",
            present, variable);
    else if (told)
        refuse(
            "the compiler %s, which %s names, is not installed or does not run; mend or unset %s",
            named, variable, variable);
    else
        refuse("no compiler found; install clang or gcc, or name one in CC");
    return (Compiler){0};
}

Compiler engine_compiler(bool afl)
{
    Compiler compiler = compiler_named("CC", afl ? "afl-clang-fast" : "clang");
    if (compiler.command.count == 0)
        refuse("%s is not installed; on Debian it is in the package %s", compiler.name,
               afl ? "afl++" : "clang");
    return compiler;
}

/* It lies beside ASan's, under a name that differs in one letter. NULL unless it starts. */
static const char *working_tsan(const Compiler *compiler)
{
    char *runtime = compiler->runtime ? kept("%s", compiler->runtime) : NULL;
    char *name = runtime ? strstr(strrchr(runtime, '/'), "asan") : NULL;
    if (!name)
        return NULL;
    *name = 't';
    Words command = words_of("/proc/self/exe --version");
    /* A worker does not get the user's settings either. */
    Words environment = WORDS("TSAN_OPTIONS=", "UBSAN_OPTIONS=", kept("LD_PRELOAD=%s", runtime));
    bool starts = access(runtime, R_OK) == 0 && run_captured(&command, &environment).succeeded;
    return starts ? runtime : NULL;
}

/* That of clang 14 crashes as it starts. gcc's serves clang's code too. */
const char *thread_sanitizer_runtime(const Compiler *compiler)
{
    fix_memory_layout();
    const char *runtime = working_tsan(compiler);
    if (!runtime) {
        Compiler gcc = compiler_named("CC", "gcc");
        runtime = working_tsan(&gcc);
    }
    if (!runtime)
        refuse("--threads needs ThreadSanitizer for a source, and no runtime of it starts here; "
               "install gcc's\n"
               "(on Debian, the package gcc), or check the search as a shared library\n%s",
               sanitizer_obstacle());
    return runtime;
}
