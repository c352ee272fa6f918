#include "check/languages/c/build/compiler.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <stdlib.h>
#include <string.h>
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

static bool ask(const Compiler *compiler, const char *options, Buffer *answer)
{
    Words command = {0};
    words_join(&command, &compiler->command);
    words_add_each(&command, options);
    buffer_cut(answer, 0);
    bool answered = run_captured(&command, NULL, answer);
    words_free(&command);
    return answered;
}

static char *if_readable(const char *start, size_t length)
{
    char *path = format("%.*s", (int)length, start);
    if (path[0] == '/' && access(path, R_OK) == 0)
        return path;
    free(path);
    return NULL;
}

/* Its name and folder vary with the version and the machine, so it is read off a planned link. */
static char *runtime_in_link(char *plan)
{
    for (char *word; (word = strsep(&plan, "\""));)
        if (strstr(word, "libclang_rt.asan") && has_ending(word, ".so"))
            return if_readable(word, strlen(word));
    return NULL;
}

Compiler compiler_named(const char *variable, const char *name)
{
    Compiler compiler = {variable, name, .command = split_command(name)};
    if (words_count(&compiler.command) == 0)
        return compiler;
    Buffer answer = {0};
    compiler.is_clang =
        ask(&compiler, "-fsanitize=address -shared-libasan -### -x c /dev/null", &answer) &&
        strstr(buffer_text(&answer), "clang");
    if (compiler.is_clang)
        compiler.runtime = runtime_in_link(buffer_text(&answer));
    else if (ask(&compiler, "-print-file-name=libasan.so", &answer))
        compiler.runtime = if_readable(buffer_text(&answer), strcspn(buffer_text(&answer), "\n"));
    else
        words_free(&compiler.command);
    buffer_free(&answer);
    return compiler;
}

const char *compiler_library_folder(const Compiler *compiler, const char *name)
{
    Buffer answer = {0};
    char *real = NULL;
    if (ask(compiler, kept("-print-file-name=%s", name), &answer)) {
        buffer_cut(&answer, strcspn(buffer_text(&answer), "\n"));
        real = *buffer_text(&answer) == '/' ? realpath(buffer_text(&answer), NULL) : NULL;
    }
    buffer_free(&answer);
    return real ? parent_folder(keep(real)) : NULL;
}

Compiler compiler_choose(bool cpp, bool needs_runtime)
{
    const char *cxx = getenv("CXX");
    const char *variable = cpp && cxx && *cxx ? "CXX" : "CC";
    const char *named = getenv(variable);
    const char *candidates[] = {named, "clang", "gcc", "cc"};
    bool told = named && *named;
    const char *present = NULL;
    for (size_t i = !told; i < (told ? 1 : COUNT_OF(candidates)); i++) {
        Compiler compiler = compiler_named(cpp ? "CXX" : "CC", candidates[i]);
        if (needs_runtime ? compiler.runtime != NULL : words_count(&compiler.command) > 0)
            return compiler;
        present = words_count(&compiler.command) ? candidates[i] : present;
        compiler_free(&compiler);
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

static void free_compiler(void *compiler)
{
    compiler_free(compiler);
}

const Compiler *engine_compiler(bool afl)
{
    Compiler *compiler = keep(allocate(1, sizeof *compiler));
    *compiler = compiler_named("CC", afl ? "afl-clang-fast" : "clang");
    keep_with(free_compiler, compiler);
    if (words_count(&compiler->command))
        return compiler;
    refuse("%s is not installed; on Debian it is in the package %s", compiler->name,
           afl ? "afl++" : "clang");
    return NULL;
}

/* It lies beside ASan's, under a name that differs in one letter. NULL unless it starts. */
static const char *working_tsan(const Compiler *compiler)
{
    char *runtime = compiler->runtime ? kept("%s", compiler->runtime) : NULL;
    char *name = runtime ? strstr(strrchr(runtime, '/'), "asan") : NULL;
    if (!name)
        return NULL;
    *name = 't';
    Words command = {0};
    Words environment = {0};
    Buffer output = {0};
    words_add_each(&command, "/proc/self/exe --version");
    words_add(&environment, "LD_PRELOAD=%s", runtime);
    /* A worker does not get the user's settings either. */
    words_add_each(&environment, "TSAN_OPTIONS= UBSAN_OPTIONS=");
    bool starts = access(runtime, R_OK) == 0 && run_captured(&command, &environment, &output);
    words_free(&command);
    words_free(&environment);
    buffer_free(&output);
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
        compiler_free(&gcc);
    }
    if (!runtime)
        refuse("--threads needs ThreadSanitizer for a source, and no runtime of it starts here; "
               "install "
               "gcc's\n(on Debian, the package gcc), or check the search as a shared library\n%s",
               (char *)keep(sanitizer_obstacle()));
    return runtime;
}

void compiler_free(Compiler *compiler)
{
    words_free(&compiler->command);
    free(compiler->runtime);
    compiler->runtime = NULL;
}
