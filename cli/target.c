#include "target.h"

#include "compile.h"
#include "runtime.h"
#include "symbols.h"

#include <errno.h>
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

static TargetKind classify(const char *name)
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

Target target_builtin(const char *name)
{
    return (Target){.kind = BUILT_IN,
                    .name = name,
                    .claims = parse_implementation(name).claims,
                    .title = format("%s", name)};
}

static void refuse_options(const Options *options, TargetKind kind)
{
    Shape shape = options->claims.shape;
    if (kind != SOURCE && words_count(&options->flags))
        die("what follows -- is for the compiler, but this subject is not a source file");
    if (kind == BUILT_IN && (options->symbol || options->shape_given || options->claims.padding))
        die("a built-in is asked every question; it takes no --symbol, --shape or --padding");
    if (kind == COMMAND && (options->symbol || options->claims.padding))
        die("--exec takes no --symbol or --padding");
    if (kind == COMMAND && options->shape_given && shape != SHAPE_INDEX && shape != SHAPE_RINDEX &&
        shape != SHAPE_COUNT)
        die("with --exec, --shape is index, rindex or count");
}

/* Calling a function named strstr as if it were memmem could only accuse it. */
static void infer_shape(Target *target, const char *function)
{
    for (unsigned shape = SHAPE_MEMMEM; target->shape_assumed && shape <= SHAPE_STRSTR; shape++)
        if (strcmp(function, shape_names[shape]) == 0) {
            target->claims.shape = (Shape)shape;
            target->shape_assumed = false;
        }
}

static void bind_function(Target *target, const char *wanted)
{
    Symbol symbol;
    if (target->kind == SOURCE) {
        char *object = build_sanitized(target);
        symbol = choose_symbol(target, object, wanted);
        free(object);
    } else if (is_system_library(target->name)) {
        if (!wanted)
            die("%s is not in this folder; for a library of the system, give --symbol",
                target->name);
        target->library = format("%s", target->name);
        symbol = (Symbol){format("%s", wanted), format("%s", wanted)};
    } else {
        target->library = as_operand(target->name);
        symbol = choose_symbol(target, target->library, wanted);
    }
    if (target->kind == LIBRARY)
        target->preload = library_preload(target->library);
    target->symbol = symbol.linked;
    infer_shape(target, symbol.written);
    target->title = format("%s (%s, shape %s)", target->name, symbol.written,
                           shape_names[target->claims.shape]);
    free(symbol.written);
}

Target target_open(const Options *options, const char *name)
{
    TargetKind kind = options->exec ? COMMAND : classify(name);
    refuse_options(options, kind);
    Target target = {.kind = kind, .name = name, .claims = options->claims};
    if (kind == BUILT_IN) {
        target = target_builtin(name);
        target.claims.min_pattern = options->claims.min_pattern;
        target.claims.max_pattern = smaller(target.claims.max_pattern, options->claims.max_pattern);
    } else if (kind == COMMAND) {
        target.name = options->exec;
        target.claims.shape = options->shape_given ? options->claims.shape : SHAPE_INDEX;
        target.title = format("%s (shape %s)", target.name, shape_names[target.claims.shape]);
    } else {
        target.shape_assumed = !options->shape_given;
        if (kind == SOURCE) {
            target.flags = flags_sort(name, &options->flags);
            target.compiler = compiler_choose(flags_say_cpp(&target.flags, 0));
        }
        bind_function(&target, options->symbol);
    }
    return target;
}

bool target_rebuild_with_clang(Target *target)
{
    if (target->kind != SOURCE || target->compiler.is_clang)
        return false;
    Compiler clang = compiler_named(target->compiler.variable, "clang");
    compiler_free(clang.runtime ? &target->compiler : &clang);
    if (!clang.runtime)
        return false;
    target->compiler = clang;
    free(target->library);
    free(target->preload);
    free(build_sanitized(target));
    return true;
}

const char *subject_operand(const Options *options, const char *command)
{
    size_t operands = words_count(&options->operands);
    if (operands + (options->exec != NULL) == 0)
        die("%s needs a subject; see `kmpcheck %s --help`", command, command);
    if (operands + (options->exec != NULL) > 1)
        die("%s takes one subject; further source files go after --", command);
    return operands ? words_list(&options->operands)[0] : NULL;
}

void target_free(Target *target)
{
    free(target->symbol);
    free(target->title);
    free(target->library);
    free(target->preload);
    compiler_free(&target->compiler);
    flags_free(&target->flags);
}
