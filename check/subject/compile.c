/* Builds a subject's sources as a shared object: under sanitizers, counting its work, or for a fuzzer.
 * Loaded on its own, a subject that defines memmem neither replaces libc's nor is replaced by it. */
#include "check/subject/prepare.h"

#include "base/system/process.h"
#include "check/bundle.h"

#include <stdlib.h>
#include <string.h>

/* The -fno flags keep the optimiser from removing an endless loop or a deep recursion. */
#define DEFAULT_FLAGS                                                                              \
    "-O1 -gdwarf-4 -fno-omit-frame-pointer -fno-optimize-sibling-calls -fno-finite-loops "         \
    "-U_FORTIFY_SOURCE"
/* An undeclared function would have its pointer cut to an int, and be accused of it. */
#define C_FLAGS "-Werror=implicit-function-declaration -x c"
#define CPP_FLAGS "-std=gnu++17 -x c++"

/* These come after the user's. With built-ins, a compiler drops a leak, and puts its own idea of
 * memcmp or strlen in place of the subject's. */
#define FIXED_FLAGS "-fno-builtin -fno-lto -fPIC -fvisibility=default"

/* The libc functions that count_work.c measures. */
#define WRAPPED                                                                                    \
    "-Wl,--wrap=memcmp,--wrap=bcmp,--wrap=strncmp,--wrap=strcmp,--wrap=memchr,--wrap=memrchr"      \
    ",--wrap=strchr,--wrap=strlen,--wrap=strnlen,--wrap=memcpy,--wrap=memmove,--wrap=memset"

char *as_operand(const char *path)
{
    return format("%s%s", path[0] == '-' || path[0] == '@' || !strchr(path, '/') ? "./" : "", path);
}

typedef struct {
    const Compiler *compiler;
    const Flags *flags;
    const char *mode; /* the flags of this kind of build */
    Words objects;
    const char *culprit; /* the source that did not compile */
    Buffer errors;
} Build;

static bool uses_cpp(const Flags *flags)
{
    bool cpp = false;
    for (size_t i = 0; i < words_count(&flags->sources); i++)
        cpp = cpp || flags_say_cpp(flags, i);
    return cpp;
}

static Words begin_command(const Build *b)
{
    Words command = {0};
    words_join(&command, &b->compiler->command);
    /* One list of flags serves both steps, and -Werror must not object to that. */
    words_add_each(&command, b->compiler->is_clang ? "-Qunused-arguments" : "");
    words_add_each(&command, DEFAULT_FLAGS);
    words_add_each(&command, b->mode);
    return command;
}

static bool run_command(Build *b, Words *command, const char *output)
{
    words_add(command, "-o");
    words_add(command, "%s", output);
    buffer_cut(&b->errors, 0);
    bool built = run_captured(command, NULL, &b->errors);
    words_free(command);
    return built;
}

static bool compile_source(Build *b, size_t index)
{
    bool cpp = flags_say_cpp(b->flags, index);
    b->culprit = words_list(&b->flags->sources)[index];
    char *folder = temporary_path("");
    words_add(&b->objects, "%s%zu.o", folder, index);
    Words command = begin_command(b);
    words_add_each(&command, cpp ? CPP_FLAGS : C_FLAGS);
    words_join(&command, &b->flags->standard[cpp]);
    words_join(&command, &b->flags->compiling);
    words_add_each(&command, FIXED_FLAGS " -c");
    words_take(&command, as_operand(b->culprit));
    free(folder);
    return run_command(b, &command, words_list(&b->objects)[index]);
}

static bool compile_sources(Build *b)
{
    words_free(&b->objects);
    for (size_t i = 0; i < words_count(&b->flags->sources); i++)
        if (!compile_source(b, i))
            return false;
    b->culprit = NULL;
    return true;
}

/* Returns the library's path, or NULL. */
static char *link_shared(Build *b, const char *name)
{
    char *library = temporary_path(name);
    Words command = begin_command(b);
    words_add_each(&command, "-fPIC -shared -Wl,-Bsymbolic");
    words_join(&command, &b->objects);
    words_join(&command, &b->flags->linking);
    words_add_each(&command, uses_cpp(b->flags) ? "-lstdc++ -lm" : "-lm");
    /* gcc would link ASan first, and its memcmp would hide one in the user's archives. */
    words_add_each(&command, b->compiler->is_clang ? "" : "-fno-sanitize=address");
    if (run_command(b, &command, library))
        return library;
    free(library);
    return NULL;
}

static void build_free(Build *b)
{
    words_free(&b->objects);
    buffer_free(&b->errors);
}

static _Noreturn void die_of_errors(Build *b)
{
    enum { MOST_SHOWN = 4000 };
    buffer_cut(&b->errors, MOST_SHOWN);
    die("%s does not %s:\n%s\nMend it, or give the flags and other files that it needs after"
        " --, as in\n  kmpcheck verify search.c -- -Iinclude helpers.c",
        b->culprit ? b->culprit : words_list(&b->flags->sources)[0],
        b->culprit ? "compile" : "link", buffer_text(&b->errors));
}

/* Sources often count on their build for libc's extensions, or for vector instructions. */
static void compile_with_guesses(Build *b, Flags *flags)
{
    static const char *const guesses[] = {"-D_GNU_SOURCE", "-march=native"};
    bool tried[COUNT_OF(guesses)] = {false};
    Build first = {0};
    while (!compile_sources(b)) {
        bool vectors = strstr(buffer_text(&b->errors), "target ");
        /* A guess that did not help may have added errors of its own. */
        if (first.culprit != b->culprit) {
            buffer_free(&first.errors);
            first = *b;
            b->errors = (Buffer){0};
        }
        if (tried[vectors])
            die_of_errors(&first);
        tried[vectors] = true;
        words_add(&flags->compiling, "%s", guesses[vectors]);
    }
    buffer_free(&first.errors);
}

char *build_sanitized(Subject *subject)
{
    require_executable_temporaries();
    Build b = {&subject->sources->compiler, &subject->sources->flags, .mode = SANITIZER_FLAGS};
    compile_with_guesses(&b, &subject->sources->flags);
    if (!(subject->library = link_shared(&b, "subject.so")))
        die_of_errors(&b);
    subject->preload =
        preload_of(subject->sources->compiler.runtime, uses_cpp(&subject->sources->flags));
    char *object = format("%s", words_list(&b.objects)[0]);
    build_free(&b);
    return object;
}

char *build_counting(const Subject *subject)
{
    /* Blocks are counted, not loads, because gcc and clang can both do that. */
    Build b = {&subject->sources->compiler, &subject->sources->flags,
               .mode = "-fsanitize-coverage=trace-pc"};
    bool compiled = compile_sources(&b);
    words_take(&b.objects, unbundle("count_work.o"));
    words_add(&b.objects, WRAPPED);
    char *library = compiled ? link_shared(&b, "counting.so") : NULL;
    build_free(&b);
    return library;
}

char *build_instrumented(const Subject *subject, const Compiler *compiler, const char *flags)
{
    Build b = {compiler, &subject->sources->flags, .mode = flags};
    bool compiled = compile_sources(&b);
    words_add(&b.objects, "-Wl,--wrap=_exit,--wrap=_Exit");
    char *library = compiled ? link_shared(&b, "fuzzed.so") : NULL;
    if (!library)
        die_of_errors(&b);
    build_free(&b);
    return library;
}
