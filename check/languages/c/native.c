/* The two kinds of subject that are machine code: a source in C or C++, and a shared library. */
#include "check/languages/c/native.h"

#include "base/system/paths.h"

#include <string.h>
#include <sys/stat.h>

static bool open_native(Search *search, Sources *sources, Program common)
{
    Native *native = KEPT(Native, .told = search->told, .sources = sources, .common = common);
    bool is_bound;
    if (search->told->claims.shape == SHAPE_STREAM) {
        is_bound = open_stream(native, search);
    } else {
        is_bound = plan_native(native);
        begin_programs(native);
        is_bound = is_bound && fit_search(&native->front, &native->plan, search);
    }
    return is_bound && finish_program(native, &search->spec.claims, &search->program);
}

static bool open_source(Search *search)
{
    const Spec *told = search->told;
    Sources *sources = sources_open(told->name, &told->flags);
    if (!sources)
        return false;
    Program common = program_named(told->name);
    common.builder = &sources->builder;
    return open_native(search, sources, common);
}

const Language c_language = {"C, C++", ".c .cpp .h",
                             TAKES_CALL | TAKES_FLAGS | TAKES_THREADS | TAKES_ALLOWANCES, is_source,
                             open_source};

/* A bare name such as libc.so.6 is left for the dynamic loader to find. */
static bool is_system_library(const char *name)
{
    struct stat status;
    return !strchr(name, '/') && strstr(name, ".so") && !is_source(name) &&
           stat(name, &status) != 0;
}

static bool is_library(const char *name)
{
    return is_system_library(name) || open_elf(name);
}

static bool open_library(Search *search)
{
    const char *name = search->told->name;
    Program common = program_named(name);
    common.library = is_system_library(name) ? name : as_operand(name);
    common.preload = library_preload(common.library);
    common.machine_code = library_file(common.library);
    common.checks = common.preload ? "under its own sanitizers" : "without sanitizers";
    common.lacks[COVERAGE] = NEEDS_C_SOURCE;
    common.lacks[FUZZING] = NOTHING_TO_FUZZ;
    return !refusal() && open_native(search, NULL, common);
}

const Language library_language = {.takes = TAKES_CALL | TAKES_THREADS | TAKES_ALLOWANCES,
                                   .accepts = is_library,
                                   .open = open_library};
