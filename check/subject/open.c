#include "check/subject/open.h"

#include "check/subject/prepare.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool is_elf(const char *path)
{
    char magic[4] = "";
    FILE *file = fopen(path, "rbe");
    if (!file)
        die("cannot read %s: %s", path, last_error());
    bool elf = fread(magic, sizeof magic, 1, file) == 1 && memcmp(magic, "\177ELF", 4) == 0;
    fclose(file);
    return elf;
}

/* A bare name such as libc.so.6 is left for the dynamic loader to find. */
static bool is_system_library(const char *name)
{
    struct stat status;
    return !strchr(name, '/') && strstr(name, ".so") && !is_source(name) &&
           stat(name, &status) != 0;
}

static SubjectKind classify(const char *name)
{
    struct stat status;
    if (builtin_index(name) != NONE)
        return BUILT_IN;
    if (is_system_library(name))
        return LIBRARY;
    if (stat(name, &status) != 0)
        die("%s: %s\nA subject is a C or C++ file, a shared library, a name from `kmpcheck list`,"
            "\nor --exec COMMAND.",
            name, last_error());
    if (S_ISDIR(status.st_mode))
        die("%s is a directory; name the source file or shared library in it", name);
    if (is_elf(name))
        return LIBRARY;
    if (!is_source(name))
        die("%s is neither a C or C++ source (%s) nor a shared library\n"
            "For another language, use --exec COMMAND.",
            name, ".c, .cc, .cpp");
    return SOURCE;
}

static void refuse_options(const SubjectSettings *settings, SubjectKind kind)
{
    Shape shape = settings->claims.shape;
    if (kind != SOURCE && words_count(&settings->flags))
        die("what follows -- is for the compiler, but this subject is not a source file");
    if (kind == BUILT_IN && (settings->symbol || settings->shape_given || settings->claims.padding))
        die("a built-in is asked every question; it takes no --symbol, --shape or --padding");
    if (kind == COMMAND && (settings->symbol || settings->claims.padding))
        die("--exec takes no --symbol or --padding");
    if (kind == COMMAND && settings->shape_given && shape != SHAPE_INDEX && shape != SHAPE_RINDEX &&
        shape != SHAPE_COUNT)
        die("with --exec, --shape is index, rindex or count");
}

/* Calling a function named strstr as if it were memmem could only accuse it. */
static void infer_shape(Subject *subject)
{
    for (unsigned shape = SHAPE_MEMMEM; subject->shape_assumed && shape <= SHAPE_STRSTR; shape++)
        if (strcmp(subject->written_symbol, shape_names[shape]) == 0) {
            subject->claims.shape = (Shape)shape;
            subject->shape_assumed = false;
        }
}

static void bind_function(Subject *subject, const char *wanted)
{
    if (subject->kind == SOURCE) {
        char *object = build_sanitized(subject);
        choose_symbol(subject, object, wanted);
        free(object);
    } else if (is_system_library(subject->name)) {
        if (!wanted)
            die("%s is not in this folder; for a library of the system, give --symbol",
                subject->name);
        subject->library = format("%s", subject->name);
        subject->symbol = format("%s", wanted);
        subject->written_symbol = format("%s", wanted);
    } else {
        subject->library = as_operand(subject->name);
        choose_symbol(subject, subject->library, wanted);
    }
    if (subject->kind == LIBRARY)
        subject->preload = library_preload(subject->library);
    infer_shape(subject);
}

Subject subject_open(const SubjectSettings *settings)
{
    SubjectKind kind = settings->exec ? COMMAND : classify(settings->name);
    refuse_options(settings, kind);
    Subject subject = {.kind = kind, .name = settings->name, .claims = settings->claims};
    if (kind == SOURCE) {
        subject.sources = allocate(1, sizeof *subject.sources);
        subject.sources->flags = flags_sort(subject.name, &settings->flags);
        subject.sources->compiler = compiler_choose(flags_say_cpp(&subject.sources->flags, 0));
    }
    if (kind == BUILT_IN) {
        subject = builtin_named(settings->name);
        subject.claims.min_pattern = settings->claims.min_pattern;
        subject.claims.max_pattern =
            smaller(subject.claims.max_pattern, settings->claims.max_pattern);
    } else if (kind == COMMAND) {
        subject.name = settings->exec;
        subject.claims.shape = settings->shape_given ? settings->claims.shape : SHAPE_INDEX;
    } else {
        subject.shape_assumed = !settings->shape_given;
        bind_function(&subject, settings->symbol);
    }
    return subject;
}

bool subject_rebuild_with_clang(Subject *subject)
{
    if (subject->kind != SOURCE || subject->sources->compiler.is_clang)
        return false;
    Compiler clang = compiler_named(subject->sources->compiler.variable, "clang");
    compiler_free(clang.runtime ? &subject->sources->compiler : &clang);
    if (!clang.runtime)
        return false;
    subject->sources->compiler = clang;
    free(subject->library);
    free(subject->preload);
    free(build_sanitized(subject));
    return true;
}

void subject_free(Subject *subject)
{
    free(subject->symbol);
    free(subject->written_symbol);
    free(subject->library);
    free(subject->preload);
    if (subject->sources) {
        compiler_free(&subject->sources->compiler);
        flags_free(&subject->sources->flags);
    }
    free(subject->sources);
}
