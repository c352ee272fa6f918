/* A library that was built with sanitizers needs their runtime in the process before all else. */
#include "check/languages/c/build/sources.h"

#include "base/system/process.h"

#include <stdlib.h>
#include <string.h>

#define LISTING "LD_TRACE_LOADED_OBJECTS=1 LD_WARN=1 LD_BIND_NOW=1"
#define SIGNS_OF_ASAN ": __asan_", "\tlibasan.", "\tlibclang_rt.asan"

static const char *list_foreign_needs(const Compiler *compiler, const char *library)
{
    Words environment = words_of(LISTING);
    const char *model = runs_without_emulator(compiler) ? NULL : compiler->target->usual_model;
    Words command = launcher_of(compiler, model, &environment);
    ADD_WORDS(&command, library);
    return run_captured(&command, model ? NULL : &environment).output;
}

const char *list_needs(const Compiler *compiler, const char *library)
{
    if (compiler && is_foreign_target(compiler->target))
        return list_foreign_needs(compiler, library);
    if (!own_loader())
        return "";
    bool is_bare = !strchr(library, '/');
    Words command = WORDS(own_loader(), is_bare ? "/bin/sh" : library);
    Words environment = words_of(LISTING);
    /* The loader searches for a bare name only if it is to be preloaded into some program. */
    if (is_bare)
        words_add(&environment, "LD_PRELOAD=%s", library);
    return run_captured(&command, &environment).output;
}

/* From a line such as "\tlibasan.so.8 => /lib/libasan.so.8 (0x7f00)". NULL if there is none. */
static const char *needed_path(const char *listing, const char *name, const char *library)
{
    const char *line = strstr(listing, name);
    const char *path = line ? strstr(line, " => ") : NULL;
    if (!path)
        return NULL;
    path += strlen(" => ");
    const char *end = strstr(path, " (0x");
    if (starts_with(path, "not found") || !end) {
        refuse("%s needs the sanitizer runtime %.*s, which is not found; put its folder in "
               "LD_LIBRARY_PATH",
               library, (int)strcspn(line + 1, " "), line + 1);
        return NULL;
    }
    return kept("%.*s", (int)(end - path), path);
}

const char *library_file(const char *library)
{
    if (strchr(library, '/'))
        return library;
    return needed_path(list_needs(NULL, library), kept("\t%s", library), library);
}

/* clang leaves its runtime to the program, so such a library only has symbols missing. */
static const char *clang_runtime(const char *library)
{
    const char *candidates[] = {getenv("CC"), "clang"};
    for (size_t i = !candidates[0]; i < COUNT_OF(candidates); i++) {
        Compiler compiler = compiler_named("CC", candidates[i]);
        if (compiler.is_clang && compiler.runtime)
            return compiler.runtime;
    }
    refuse("%s was built with clang's sanitizers; install clang and its runtime (on Debian,\n"
           "libclang-rt-dev), or name that clang in CC",
           library);
    return NULL;
}

/* ASan can pass exceptions on only to a C++ runtime that was there when it started. A bare name would
 * find the system's, which may be older than the library's; but LD_PRELOAD cannot hold every path. */
static const char *with_cpp_runtime(const char *runtime, const char *listing, const char *library)
{
    static const char *const names[] = {"libstdc++.so.6", "libc++abi.so.1"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!strstr(listing, kept("\t%s => /", names[i])))
            continue;
        const char *path = needed_path(listing, kept("\t%s", names[i]), library);
        return kept("%s %s", runtime, !path || strpbrk(path, " :") ? names[i] : path);
    }
    return runtime;
}

const char *library_preload(const Compiler *compiler, const char *library)
{
    static const char *const usable[] = {"\tlibasan.", "\tlibclang_rt.asan", "\tliblsan."};
    const char *listing = list_needs(compiler, library);
    if (mentions_any(listing, WORDS("\tlibtsan.", "\tlibhwasan.", "\tlibclang_rt.tsan", ": __tsan_",
                                    ": __msan_", ": __hwasan_")))
        refuse("%s was built with a sanitizer that needs the whole program built so too;\n"
               "build it with -fsanitize=address,undefined or with none",
               library);
    const char *runtime = NULL;
    for (size_t i = 0; i < COUNT_OF(usable) && !runtime; i++)
        runtime = needed_path(listing, usable[i], library);
    if (!runtime && (strstr(listing, ": __asan_") || strstr(listing, ": __ubsan_")))
        runtime = clang_runtime(library);
    return runtime ? with_cpp_runtime(runtime, listing, library) : NULL;
}

const char *preload_for(const Compiler *compiler, const char *runtime, const char *library)
{
    if (!runtime)
        return NULL;
    const char *listing = list_needs(compiler, library);
    bool is_clangs = strstr(runtime, "libclang_rt.asan");
    const char *other = is_clangs ? "gcc" : "clang";
    /* Two of them cannot be in one process. */
    if (strstr(listing, is_clangs ? "\tlibasan." : "\tlibclang_rt.asan"))
        refuse("a library after -- needs the ASan runtime of %s; name %s in CC or CXX too", other,
               other);
    return with_cpp_runtime(runtime, listing, library);
}

bool needs_asan(const Compiler *compiler, const char *library)
{
    return mentions_any(list_needs(compiler, library), WORDS(SIGNS_OF_ASAN));
}

bool has_sanitized_parts(const Compiler *compiler, const char *library)
{
    return mentions_any(list_needs(compiler, library),
                        WORDS(SIGNS_OF_ASAN, ": __ubsan_", ": __sanitizer_cov_"));
}
