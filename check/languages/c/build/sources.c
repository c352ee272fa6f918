/* Builds a subject's sources as a shared object: under sanitizers, counting its work, or for a fuzzer.
 * Loaded on its own, a subject that defines memmem neither replaces libc's nor is replaced by it. */
#include "check/languages/c/build/build.h"

#include "base/fatal.h"
#include "base/system/process.h"
#include "check/bundle.h"
#include "check/languages/c/build/library.h"
#include "check/languages/c/build/standard_library.h"
#include "check/languages/c/database/forced_headers.h"
#include "check/supervise/trace.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The sanitizers cannot see an index that stays inside a short std::string, or a vector's spare room. */
#define CHECKED_CONTAINERS " -D_GLIBCXX_ASSERTIONS"

/* The builds that only measure are loaded without a runtime, whatever the user's flags ask for. */
#define UNSANITIZED "-fno-sanitize=all"

/* The libc functions that count_work.c measures. */
#define WRAPPED                                                                                    \
    "-Wl,--wrap=memcmp,--wrap=bcmp,--wrap=strncmp,--wrap=strcmp,--wrap=memchr,--wrap=memrchr"      \
    ",--wrap=strchr,--wrap=strlen,--wrap=strnlen,--wrap=memcpy,--wrap=memmove,--wrap=memset"

Sources *sources_open(const char *name, const Words *given)
{
    Sources *sources = allocate(1, sizeof *sources);
    *sources = (Sources){.flags = flags_sort(name, given), .inlines = "", .adapter = ""};
    sources->database = database_find(name, &sources->remarks);
    take_recorded_language(&sources->database, &sources->flags);
    sources->compiler = compiler_choose(flags_say_cpp(&sources->flags, 0), true);
    require_executable_temporaries();
    take_recorded_flags(&sources->database, &sources->compiler, &sources->flags);
    remark_on_database(&sources->database, &sources->flags, &sources->remarks);
    avoid_precompiled_headers(&sources->flags.compiling);
    return sources;
}

void sources_free(Sources *sources)
{
    compiler_free(&sources->compiler);
    flags_free(&sources->flags);
    database_free(&sources->database);
    pruning_free(&sources->pruning);
    words_free(&sources->remarks);
    free(sources);
}

static char *compile_and_link(Build *b)
{
    for (size_t failed; (failed = compile_remaining(b)) != NONE;) {
        if (!compile_with_guesses(b, failed, compile_source))
            die_of_errors(b, failed);
        words_add(&b->objects, "%s", object_path(b, failed));
    }
    char *library = link_shared(b);
    if (!library)
        die_of_errors(b, NONE);
    return library;
}

void build_sanitized(Subject *subject)
{
    Sources *sources = subject->sources;
    /* Whether to go on from a report is decided as it runs, whatever the user's flags say. */
    Build b = {"subject", SANITIZERS CHECKED_CONTAINERS, &sources->compiler, sources,
               .overriding = "-fsanitize-recover=all"};
    subject->library = compile_and_link(&b);
    if (words_count(&b.missing) && sources->database.path) {
        add_defining_sources(subject);
        words_free(&b.missing);
        free(subject->library);
        subject->library = compile_and_link(&b);
    }
    /* More entries may have come into use by now. */
    remark_on_database(&sources->database, &sources->flags, &sources->remarks);
    subject->preload = preload_for(sources->compiler.runtime, subject->library);
    build_free(&b);
}

void build_threaded(Subject *subject)
{
    Sources *sources = subject->sources;
    const char *runtime = thread_sanitizer_runtime(&sources->compiler);
    Build b = {"threaded", "", &sources->compiler, sources,
               .overriding = UNSANITIZED " -fsanitize=thread"};
    const char *library = keep(compile_and_link(&b));
    if (has_sanitized_parts(library)) {
        words_add(&sources->remarks, "data races are not looked for, since a file after -- was "
                                     "built with another sanitizer");
    } else {
        subject->threaded_library = library;
        subject->threaded_preload = keep(preload_for(runtime, library));
    }
    build_free(&b);
}

bool rebuild_with_clang(Subject *subject)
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
    build_sanitized(subject);
    return true;
}

char *build_counting(const Subject *subject)
{
    /* Blocks are counted, not loads, because gcc and clang can both do that. */
    Build b = {"counting", "-fsanitize-coverage=trace-pc", &subject->sources->compiler,
               subject->sources, .overriding = UNSANITIZED};
    words_take(&b.extras, unbundle("count_work.o"));
    words_add(&b.extras, WRAPPED);
    char *library = compile_remaining(&b) == NONE ? link_shared(&b) : NULL;
    build_free(&b);
    return library;
}

static char *try_tracing(const Subject *subject, const char *name, const char *flags,
                         size_t *missing)
{
    const Compiler *compiler = &subject->sources->compiler;
    Build b = {name,
               compiler->is_clang ? "-fsanitize-coverage=trace-pc,no-prune"
                                  : "-fsanitize-coverage=trace-pc",
               compiler, subject->sources, .overriding = flags};
    words_take(&b.extras, unbundle("trace_blocks.o"));
    char *library = compile_remaining(&b) == NONE ? link_shared(&b) : NULL;
    *missing = library ? words_count(&b.missing) : SIZE_MAX;
    build_free(&b);
    return library;
}

/* Unoptimised, its branches and constants are the source's. But some code does not compile so, or
 * calls functions that exist only inline. */
char *build_traced(const Subject *subject)
{
    size_t missing;
    size_t still_missing = SIZE_MAX;
    char *plain = try_tracing(subject, "traced", UNSANITIZED " -g1 -O0", &missing);
    char *optimised =
        missing ? try_tracing(subject, "optimised", UNSANITIZED " -g1", &still_missing) : NULL;
    free(still_missing < missing ? plain : optimised);
    return still_missing < missing ? optimised : plain;
}

uint32_t *map_trace(const char *library, size_t *slots)
{
    struct stat code;
    int file = open(kept("%s.trace", library), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    void *map = MAP_FAILED;
    /* Not sparse, since a write to it would then kill the subject on a full disk. */
    if (file >= 0 && stat(library, &code) == 0 && posix_fallocate(file, 0, code.st_size) == 0)
        map = mmap(NULL, (size_t)code.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (map == MAP_FAILED)
        die("cannot keep the record of coverage beside %s; make room there, or set TMPDIR",
            library);
    close(file);
    *slots = TRACE_SLOT(code.st_size);
    return map;
}

char *build_instrumented(const Subject *subject, const Compiler *compiler, const char *flags)
{
    Build b = {"fuzzed", kept("%s" CHECKED_CONTAINERS, flags), compiler,
               .sources = subject->sources};
    words_add(&b.extras, "-Wl,--wrap=_exit,--wrap=_Exit");
    char *library = compile_and_link(&b);
    build_free(&b);
    return library;
}

const char *build_adapter(const char *text, bool cpp, const Functions *functions)
{
    require_executable_temporaries();
    Compiler compiler = adapter_compiler(text, cpp, functions);
    const char *library = keep(temporary_path("adapter.so"));
    Build b = {"adapter", "-fPIC -shared", .compiler = &compiler};
    Words command = begin_command(&b);
    words_add_each(&command, !cpp                     ? "-x c"
                             : strstr(text, "<span>") ? "-std=gnu++2a -x c++"
                                                      : CPP_FLAGS);
    words_add(&command, "%s", write_temporary("adapter", text));
    words_add_each(&command, cpp ? "-lstdc++" : "");
    if (!run_step(&b, &command, library))
        die("the call does not compile:\n%s", buffer_text(&b.errors));
    build_free(&b);
    compiler_free(&compiler);
    return library;
}
