#include "check/languages/open.h"

#include "base/fatal.h"
#include "base/system/paths.h"
#include "check/binding/advice.h"
#include "check/languages/c/build/library.h"
#include "check/languages/c/build/sources.h"
#include "check/languages/c/compiled.h"
#include "check/languages/script/script.h"
#include "check/spec/allowed.h"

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
        die("%s: %s\nA subject is a file in C, C++, Python or JavaScript, a shared library,"
            "\na name from `kmpcheck list`, or --exec COMMAND.",
            name, last_error());
    if (S_ISDIR(status.st_mode))
        die("%s is a directory; name the source file or shared library in it", name);
    if (is_elf(name))
        return LIBRARY;
    if (is_script(name))
        return SCRIPT;
    if (!is_source(name))
        die("%s is neither a source (%s) nor a shared library\n"
            "For another language, use --exec COMMAND.",
            name, ".c, .cpp, .h, .py, .js, .mjs");
    return SOURCE;
}

static void refuse_options(const Spec *settings, SubjectKind kind)
{
    Shape shape = settings->claims.shape;
    if (kind != SOURCE && words_count(&settings->flags))
        die("what follows -- is for the compiler, but this subject is not a source file in C or "
            "C++");
    if (kind == BUILT_IN &&
        (settings->symbol || settings->shape_given || settings->claims.allowed.padding))
        die("a built-in is asked every question; it takes no --symbol, --shape or --padding");
    if (kind == COMMAND && (settings->symbol || settings->claims.allowed.padding))
        die("--exec takes no --symbol or --padding");
    if (kind == SCRIPT && settings->claims.allowed.padding)
        die("a script takes no --padding");
    const Allowed *allowed = &settings->claims.allowed;
    if (kind != SOURCE && kind != LIBRARY &&
        (allowed->aligned_reads || allowed->names > ALLOW_EMPTY_PATTERN))
        die("--aligned-reads, and all of --allow but empty-pattern, are for a source in C or C++ "
            "or "
            "a library");
    unsigned piped =
        READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX) | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL);
    unsigned given = settings->shape_given ? READ_AS(shape) : 0;
    if (kind == COMMAND && (given & ~piped))
        die("with --exec, --shape is bool, index, rindex or count");
    if (kind == SCRIPT && (given & ~(piped | READ_AS(SHAPE_LIST) | READ_AS(SHAPE_PRINTED))))
        die("for a script, --shape is bool, list, printed, index, rindex or count");
    if (settings->call && (kind == BUILT_IN || kind == COMMAND || shape == SHAPE_STREAM))
        die("--call is for a function in a source, a script or a library, and not for a stream");
    if (settings->call && settings->symbol)
        die("give --symbol or --call, not both: the call names its function");
    if (settings->call)
        require_no_blanks(settings->call);
}

static void refuse_contract(const Spec *settings, SubjectKind kind)
{
    unsigned declared = settings->claims.contract;
    Shape shape = claims_with(settings->claims, declared).shape;
    if (kind == BUILT_IN && (declared & ~(unsigned)IGNORE_NAME))
        die("a built-in is a plain search of bytes, and takes no%s", contract_options(declared));
    if ((declared & THREADS) && (kind == COMMAND || kind == SCRIPT))
        die("--threads is for a source in C or C++, or a library");
    if (shape == SHAPE_STREAM && (declared & (BOUNDED | FROM_START)))
        die("a stream takes no start or bound");
    if ((declared & LAST_MATCH) && (declared & NO_OVERLAP))
        die("--no-overlap is for a count or a list, and --last is not");
    if (kind == COMMAND && !settings->shape_given && (declared & NO_OVERLAP))
        die("with --exec, --no-overlap needs --shape count");
    if (settings->shape_given && !shapes_for_contract(declared, READ_AS(shape)))
        die("--shape %s contradicts%s", shape_names[settings->claims.shape],
            contract_options(declared & (LAST_MATCH | NO_OVERLAP)));
}

/* What follows from the contract, once that is known. */
static void complete(Subject *subject)
{
    Claims *claims = &subject->claims;
    if (claims->max_pattern && larger(claims->min_pattern, 1) > claims->max_text)
        die("no case could match: its patterns have at least %zu units, and its texts at most %zu",
            larger(claims->min_pattern, 1), claims->max_text);
    if ((claims->contract & UNIT_16) && claims->max_unit > UINT16_MAX)
        claims->max_unit = UINT16_MAX;
    if ((claims->contract & THREADS) && claims->shape == SHAPE_PRINTED)
        die("--threads cannot tell apart what two threads print");
    if ((claims->contract & THREADS) && subject->kind == SOURCE)
        build_threaded(subject);
}

static const char *joined_remarks(const Words *remarks)
{
    Buffer line = {0};
    for (size_t i = 0; i < words_count(remarks); i++)
        buffer_print(&line, "%s%s", i ? "; " : "", words_list(remarks)[i]);
    return line.size ? buffer_keep(&line) : NULL;
}

Subject subject_open(const Spec *settings)
{
    SubjectKind kind = settings->exec ? COMMAND : classify(settings->name);
    refuse_options(settings, kind);
    refuse_contract(settings, kind);
    Subject subject = {.kind = kind, .name = settings->name, .claims = settings->claims};
    if (kind == BUILT_IN) {
        subject = builtin_named(settings->name);
        subject.claims.min_pattern = settings->claims.min_pattern;
        subject.claims.max_pattern =
            smaller(subject.claims.max_pattern, settings->claims.max_pattern);
        subject.claims.max_text = settings->claims.max_text;
        subject.claims.allowed = settings->claims.allowed;
    } else if (kind == COMMAND) {
        subject.name = settings->exec;
        subject.claims.shape = settings->shape_given ? settings->claims.shape : SHAPE_INDEX;
        subject.claims = claims_with(subject.claims, subject.claims.contract);
        subject.claims.max_start = INT64_MAX;
        subject.basis = (Basis){settings->claims.contract, LAST_MATCH,
                                .reading = settings->shape_given ? FROM_OPTION : FROM_DEFAULT};
    } else if (kind == SCRIPT) {
        bind_script(&subject, settings);
    } else if (kind == SOURCE) {
        subject.sources = sources_open(subject.name, &settings->flags);
        bind_compiled(&subject, settings);
    } else {
        subject.library =
            format("%s", is_system_library(subject.name) ? subject.name : as_operand(subject.name));
        subject.preload = library_preload(subject.library);
        bind_compiled(&subject, settings);
    }
    complete(&subject);
    if (kind == SOURCE)
        subject.remarks = joined_remarks(&subject.sources->remarks);
    return subject;
}

void subject_free(Subject *subject)
{
    free(subject->symbol);
    free(subject->written_symbol);
    free(subject->library);
    free(subject->preload);
    if (subject->sources)
        sources_free(subject->sources);
}
