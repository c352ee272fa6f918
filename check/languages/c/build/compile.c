/* Compiles one of a subject's sources. */
#include "check/languages/c/build/build.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/bundle.h"

#include <string.h>

/* The -fno flags keep the optimiser from removing an endless loop or a deep recursion. */
#define DEFAULT_FLAGS                                                                              \
    "-O1 -gdwarf-4 -fno-omit-frame-pointer -fno-optimize-sibling-calls -fno-finite-loops "         \
    "-U_FORTIFY_SOURCE"
/* An undeclared function would have its pointer cut to an int, and be accused of it. So would
 * a variable that C23 declares with `auto`. */
#define C_FLAGS "-Werror=implicit-function-declaration -Werror=implicit-int -x c"

/* These come after the user's. With built-ins, a compiler drops a leak, and puts its own idea of
 * memcmp or strlen in place of the subject's. The adapter's warnings are not the user's concern. */
#define FIXED_FLAGS "-fno-builtin -fno-lto -fPIC -fvisibility=default -Wno-error"

Words begin_command(const Build *b)
{
    Words command = words_copy(&b->compiler->command);
    /* One list of flags serves every step and every version. */
    words_add_each(&command,
                   b->compiler->is_clang ? "-Qunused-arguments -Wno-unknown-warning-option" : "");
    words_add_each(&command, DEFAULT_FLAGS);
    /* A line is found by unwinding, for which not every target has tables as a rule. */
    if (is_foreign_target(b->compiler->target))
        ADD_WORDS(&command, "-fasynchronous-unwind-tables");
    words_add_each(&command, b->mode);
    return command;
}

Words flags_for_source(const Flags *flags, size_t source)
{
    bool cpp = flags_say_cpp(flags, source);
    Words all = words_copy(&flags->own[source]);
    words_join(&all, &flags->compiling);
    Words fitting = {0};
    EACH_WORD (flag, &all)
        if (!starts_with(flag, "-std=") || (strstr(flag, "++") != NULL) == cpp)
            ADD_WORDS(&fitting, flag);
    return fitting;
}

static bool can_be_included(const char *path)
{
    return !strpbrk(path, "\"\n\r") && !strstr(path, "??");
}

/* With all the flags of one source, but not its name. */
static Words begin_compiling(const Build *b, size_t source)
{
    const Flags *flags = &b->sources->flags;
    bool cpp = flags_say_cpp(flags, source);
    Words command = begin_command(b);
    words_add_each(&command, cpp ? CPP_FLAGS : C_FLAGS);
    /* Those count as the system's, in which an undeclared function would go unreported. */
    words_add_each(&command, !cpp && b->sources->found_headers ? "-Wsystem-headers" : "");
    Words own = flags_for_source(flags, source);
    words_join(&command, &own);
    words_add_each(&command, FIXED_FLAGS);
    words_add_each(&command, b->overriding ? b->overriding : "");
    if (source == 0 && !can_be_included(subject_path(b->sources)))
        words_add(&command, "-iquote%s", real_folder(subject_path(b->sources)));
    return command;
}

const char *subject_path(const Sources *sources)
{
    return path_from(NULL, sources->flags.sources.list[0]);
}

/* No #include can spell some names, so such a file is copied in, under its own name. */
static void include_subject(Buffer *unit, const char *path)
{
    if (can_be_included(path)) {
        buffer_print(unit, "#include \"%s\"\n", path);
        return;
    }
    buffer_print(unit, "#line 1 \"");
    for (const char *at = path; *at; at++)
        buffer_print(unit, "\\%03o", (uint8_t)*at);
    buffer_print(unit, "\"\n");
    buffer_read_file(unit, path);
    buffer_print(unit, "\n\n");
}

static const char *write_unit(const Sources *sources, const char *tail)
{
    Buffer unit = {0};
    include_subject(&unit, subject_path(sources));
    buffer_print(&unit, "%s", tail);
    return write_temporary("unit", buffer_keep(&unit));
}

const char *object_path(const Build *b, size_t source)
{
    return temporary_path(kept("%s-%zu.o", b->name, source));
}

Pruning *pruning_of(const Sources *sources, size_t source)
{
    return source < sources->given_sources ? &sources->prunings[source] : NULL;
}

static const char *unit_of_source(const Sources *sources, size_t source, const char *tail)
{
    return source ? as_operand(sources->flags.sources.list[source]) : write_unit(sources, tail);
}

/* Without a project's config.h, its headers may stop with #error. A compiler then removes its output, unless
 * that goes through a shell. */
static bool preprocess_past_errors(Build *b, size_t source, const Words *command, const char *path)
{
    Pruning *pruning = pruning_of(b->sources, source);
    Words lines = words_split(b->errors, "\n");
    size_t directives = 0;
    for (size_t i = 1; i < lines.count; i++) {
        const char *quote = strchr(lines.list[i], '#');
        directives += strstr(lines.list[i - 1], " error: ") && quote &&
                      token_is(token_at(quote + 1), "error");
    }
    if (!pruning->active || !pruning->lacks_header ||
        directives != count_mentions(b->errors, " error: "))
        return false;
    Words shell = WORDS("/bin/sh", "-c", "\"$@\" >\"$0\"", path);
    words_join(&shell, command);
    run_captured(&shell, NULL);
    pruning->directives = directives;
    return directives;
}

bool compile_edited(Build *b, size_t source, const char *tail, const char *flags, Editor *edit)
{
    const char *path = temporary_path("preprocessed");
    Words command = begin_compiling(b, source);
    words_add_each(&command, flags);
    Words preprocess = words_copy(&command);
    ADD_WORDS(&preprocess, "-E", unit_of_source(b->sources, source, tail));
    if (!run_step(b, &preprocess, path) && !preprocess_past_errors(b, source, &preprocess, path))
        return false;
    char *text = (char *)kept_file(path).data;
    if (!text)
        return false;
    prune(pruning_of(b->sources, source), text, subject_path(b->sources));
    const char *language =
        flags_say_cpp(&b->sources->flags, source) ? "c++-cpp-output" : "cpp-output";
    ADD_WORDS(&command, "-x", language, "-c",
              write_temporary("edited", edit ? edit(b, text) : text));
    return run_step(b, &command, object_path(b, source));
}

bool compile_source(Build *b, size_t source)
{
    const Sources *sources = b->sources;
    const char *tail = kept("%s%s", sources->inlines, sources->adapter);
    const Pruning *pruning = pruning_of(sources, source);
    if (pruning && pruning->active)
        return compile_edited(b, source, tail, "", NULL);
    Words command = begin_compiling(b, source);
    ADD_WORDS(&command, "-c", unit_of_source(sources, source, tail));
    return run_step(b, &command, object_path(b, source));
}

const char *preprocess_source(Sources *sources, size_t source)
{
    Build b = {"directives", "", &sources->compiler, .sources = sources};
    Words command = begin_compiling(&b, source);
    ADD_WORDS(&command, "-w", "-E", "-dD", "-dI", unit_of_source(sources, source, ""));
    /* Through a shell, as above, and without its errors. */
    Words shell = WORDS("/bin/sh", "-c", "\"$@\" 2>/dev/null", "sh");
    words_join(&shell, &command);
    return run_captured(&shell, NULL).output;
}

const char *linked_in_object(const Compiler *compiler, const char *name, const char *flags)
{
    if (!is_foreign_target(compiler->target) && !*flags)
        return unbundle(kept("%s.o", name));
    const char *object = temporary_path(kept("%s.o", name));
    Build b = {name, "-O2 -w -fPIC -fno-builtin -g0", .compiler = compiler};
    Words command = begin_command(&b);
    words_add_each(&command, flags);
    ADD_WORDS(&command, "-iquote", unbundle_sources(), "-x", "c", "-c",
              kept("%s/check/languages/c/linked_in/%s.c", unbundle_sources(), name));
    if (!run_step(&b, &command, object))
        refuse("%s cannot build kmpcheck's %s.c:\n%s", compiler->name, name, b.errors);
    return object;
}

size_t compile_remaining(Build *b)
{
    for (size_t i = b->objects.count; i < b->sources->flags.sources.count; i++) {
        if (!compile_source(b, i))
            return i;
        words_add(&b->objects, "%s", object_path(b, i));
    }
    return NONE;
}
