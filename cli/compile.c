#include "compile.h"

#include "bundle.h"
#include "process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#define CPP_ENDINGS ".cc .cpp .cxx .c++ .C .hpp .hh .hxx"

/* The -fno flags keep the optimiser from removing a leak, an endless loop or a deep recursion, and
 * from putting its own idea of memmem or strstr in place of the subject's. */
#define COMMON_FLAGS                                                                               \
    "-O1 -gdwarf-4 -fPIC -fno-omit-frame-pointer -fno-optimize-sibling-calls -fno-finite-loops "   \
    "-fno-builtin-malloc -fno-builtin-calloc -fno-builtin-memmem -fno-builtin-strstr "             \
    "-U_FORTIFY_SOURCE"

/* The libc functions that count_work.c measures. */
#define WRAPPED                                                                                    \
    "-Wl,--wrap=memcmp,--wrap=bcmp,--wrap=strncmp,--wrap=strcmp,--wrap=memchr,--wrap=memrchr"      \
    ",--wrap=strchr,--wrap=strlen,--wrap=strnlen,--wrap=memcpy,--wrap=memmove,--wrap=memset"

bool is_source(const char *path)
{
    return has_ending(path, ".c .h " CPP_ENDINGS);
}

char *as_operand(const char *path)
{
    return format("%s%s", path[0] == '-' || path[0] == '@' || !strchr(path, '/') ? "./" : "", path);
}

char *unbundle(const char *name)
{
    const Bundled *file = bundle;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    char *path = temporary_path(name);
    if (!file->name || !write_file(path, file->start, (size_t)(file->end - file->start)))
        die("cannot write %s: %s", path, last_error());
    return path;
}

static bool uses_cpp(const Target *target)
{
    bool cpp = has_ending(target->name, CPP_ENDINGS);
    for (size_t i = 0; i < words_count(&target->flags); i++)
        cpp = cpp || has_ending(words_list(&target->flags)[i], CPP_ENDINGS);
    return cpp;
}

/* Where the compiler keeps a file of its own; NULL if it has none. */
static char *compiler_file(const char *compiler, const char *name)
{
    Words command = {0};
    Buffer output = {0};
    words_add(&command, "%s", compiler);
    words_add(&command, "-print-file-name=%s", name);
    run_captured(&command, &output);
    char *path = format("%.*s", (int)strcspn(buffer_text(&output), "\n"), buffer_text(&output));
    words_free(&command);
    buffer_free(&output);
    if (path[0] == '/' && access(path, R_OK) == 0)
        return path;
    free(path);
    return NULL;
}

static char *sanitizer_runtime(const char *compiler)
{
    struct utsname system;
    uname(&system);
    char *with_machine = format("libclang_rt.asan-%s.so", system.machine);
    char *runtime = compiler_file(compiler, with_machine);
    free(with_machine);
    if (!runtime)
        runtime = compiler_file(compiler, "libclang_rt.asan.so");
    /* clang can find gcc's runtime too, but cannot use it. */
    if (!runtime && !strstr(compiler, "clang"))
        runtime = compiler_file(compiler, "libasan.so");
    return runtime;
}

static void choose_compiler(Target *target)
{
    const char *cxx = getenv("CXX");
    const char *variable = has_ending(target->name, CPP_ENDINGS) && cxx && *cxx ? "CXX" : "CC";
    const char *named = getenv(variable);
    const char *candidates[] = {named, "clang", "gcc", "cc"};
    bool told = named && *named;
    const char *present = NULL;
    for (size_t i = !told; i < (told ? 1 : COUNT_OF(candidates)) && !target->preload; i++)
        if (program_exists(candidates[i])) {
            present = target->compiler = candidates[i];
            target->preload = sanitizer_runtime(present);
        }
    if (!present && told)
        die("the compiler %s, which %s names, is not installed; install it or unset %s", named,
            variable, variable);
    if (!present)
        die("no compiler found; install clang or gcc, or name one in CC");
    if (!target->preload)
        die("%s has no AddressSanitizer runtime; install it (on Debian, libclang-rt-dev for clang),"
            "\nor name another compiler in CC",
            present);
}

/* Whether the flag at `index` is, or belongs to, something for the linker. */
static bool is_link_input(const Words *flags, size_t index)
{
    const char *flag = words_list(flags)[index];
    const char *before = index ? words_list(flags)[index - 1] : "";
    if (strcmp(before, "-include") == 0 || strcmp(before, "-D") == 0 || flag[0] == '-')
        return false;
    return is_source(flag) || has_ending(flag, ".o .a .so .s .S") || strstr(flag, ".so.");
}

static bool compile(const Target *target, const char *compiler, const char *mode,
                    const char *object, Buffer *errors)
{
    bool cpp = has_ending(target->name, CPP_ENDINGS);
    char *source = as_operand(target->name);
    Words command = {0};
    words_add(&command, "%s", compiler);
    words_add_each(&command, COMMON_FLAGS);
    words_add_each(&command, mode);
    /* An undeclared function would have its pointer cut to an int, and be accused of it. */
    words_add_each(&command,
                   cpp ? "-std=gnu++17 -x c++" : "-Werror=implicit-function-declaration -x c");
    for (size_t i = 0; i < words_count(&target->flags); i++)
        if (!is_link_input(&target->flags, i))
            words_add(&command, "%s", words_list(&target->flags)[i]);
    words_add_each(&command, "-fvisibility=default -c -o");
    words_add(&command, "%s", object);
    words_add(&command, "%s", source);
    bool built = run_captured(&command, errors);
    words_free(&command);
    free(source);
    return built;
}

static bool link_shared(const Target *target, const char *compiler, const char *mode,
                        const Words *objects, const char *library, Buffer *errors)
{
    Words command = {0};
    words_add(&command, "%s", compiler);
    words_add_each(&command, COMMON_FLAGS " -shared -Wl,-Bsymbolic -o");
    words_add(&command, "%s", library);
    words_add_each(&command, mode);
    words_join(&command, objects);
    words_join(&command, &target->flags);
    words_add_each(&command, uses_cpp(target) ? "-lstdc++ -lm" : "-lm");
    bool built = run_captured(&command, errors);
    words_free(&command);
    return built;
}

static _Noreturn void die_of_errors(const Target *target, Buffer *errors)
{
    enum { MOST_SHOWN = 4000 };
    buffer_cut(errors, MOST_SHOWN);
    die("%s does not compile:\n%s\nMend it, or give the flags and other files that it needs after"
        " --, as in\n  kmpcheck verify search.c -- -Iinclude helpers.c",
        target->name, buffer_text(errors));
}

char *compile_sanitized(Target *target)
{
    choose_compiler(target);
    char *object = temporary_path("subject.o");
    Buffer errors = {0};
    if (!compile(target, target->compiler, SANITIZER_FLAGS, object, &errors)) {
        /* Sources often count on their build for libc's extensions, or for vector instructions. */
        bool vectors = strstr(buffer_text(&errors), "target ");
        words_add(&target->flags, vectors ? "-march=native" : "-D_GNU_SOURCE");
        Buffer ignored = {0};
        if (!compile(target, target->compiler, SANITIZER_FLAGS, object, &ignored))
            die_of_errors(target, &errors);
        buffer_free(&ignored);
    }
    buffer_free(&errors);
    return object;
}

void link_sanitized(Target *target, const char *object)
{
    Words objects = {0};
    Buffer errors = {0};
    words_add(&objects, "%s", object);
    target->library = temporary_path("subject.so");
    if (!link_shared(target, target->compiler, SANITIZER_FLAGS, &objects, target->library, &errors))
        die_of_errors(target, &errors);
    /* ASan can pass exceptions on only to a C++ runtime that was there when it started. */
    char *preload = format("%s%s", target->preload, uses_cpp(target) ? " libstdc++.so.6" : "");
    free(target->preload);
    target->preload = preload;
    words_free(&objects);
    buffer_free(&errors);
}

static char *build(const Target *target, const char *compiler, const char *mode, Words *objects,
                   const char *name, Buffer *errors)
{
    char *object = temporary_path("variant.o");
    char *library = temporary_path(name);
    words_add(objects, "%s", object);
    bool built = compile(target, compiler, mode, object, errors) &&
                 link_shared(target, compiler, mode, objects, library, errors);
    free(object);
    words_free(objects);
    if (built)
        return library;
    free(library);
    return NULL;
}

char *build_counting(const Target *target)
{
    char *counter = unbundle("count_work.o");
    Words objects = {0};
    Buffer errors = {0};
    words_add(&objects, "%s", counter);
    words_add(&objects, WRAPPED);
    /* Blocks are counted, not loads, because gcc and clang can both do that. */
    char *library = build(target, target->compiler, "-fsanitize-coverage=trace-pc", &objects,
                          "counting.so", &errors);
    buffer_free(&errors);
    free(counter);
    return library;
}

char *build_instrumented(const Target *target, const char *compiler, const char *flags)
{
    Buffer errors = {0};
    char *library = build(target, compiler, flags, &(Words){0}, "fuzzed.so", &errors);
    if (!library)
        die_of_errors(target, &errors);
    buffer_free(&errors);
    return library;
}
