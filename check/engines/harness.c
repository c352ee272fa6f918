/* Builds a fuzz harness around a subject. */
#include "check/engines/engines.h"

#include "base/fatal.h"
#include "base/system/process.h"
#include "check/bundle.h"
#include "check/languages/c/build/sources.h"
#include "check/room.h"
#include "check/spec/allowed.h"

#include <stdlib.h>
#include <string.h>

static bool is_claimed(const Claims *claims, Bytes bytes, CaseBuilder *builder)
{
    FuzzInput input = input_begin(EITHER_FORMAT, bytes, builder, SIZE_MAX);
    input.claims = claims;
    Case c;
    return input_next_call(&input, &c) && claims_cover(claims, &c);
}

/* The seeds of the search and long harnesses, each marked with its format. */
static void add_seeds(const char *corpus)
{
    for (const Bundled *each = bundle; each->name; each++) {
        bool recipe = strstr(each->name, "seeds/long/");
        if (!recipe && !strstr(each->name, "seeds/search/"))
            continue;
        Buffer input = {0};
        buffer_fill(&input, recipe, 1);
        buffer_add(&input, each->start + recipe, (size_t)(each->end - each->start) - recipe);
        corpus_add(corpus, input.data, input.size);
        buffer_free(&input);
    }
}

/* Whatever the seeds hold, the engine gets one input that the subject claims. */
static void add_claimed_input(const char *corpus, const Claims *claims)
{
    uint8_t input[RECIPE_HEADER + 2 * RECIPE_STEP] = {0, 0, 0, 0, 2, 'a', 'b', 'a', 'a', 'b'};
    size_t size = 10;
    CaseBuilder builder = {0};
    CaseBuilder source = {0};
    for (int tries = 0; !is_claimed(claims, bytes_of(input, size), &builder); tries++) {
        if (tries == 20000)
            die("no fuzz input has the lengths claimed; use `kmpcheck verify`");
        size = 5 + draw(&source, sizeof input - 4);
        for (size_t i = 0; i < size; i++)
            input[i] = (uint8_t)draw(&source, 256);
    }
    builder_free(&builder);
    corpus_add(corpus, input, size);
}

static void add_unbundled(Words *command, const char *name)
{
    char *path = unbundle(name);
    if (!has_ending(name, ".h"))
        words_add(command, "%s", path);
    free(path);
}

/* The judge comes ready built and uninstrumented, so that only the subject's coverage guides. */
static char *link_harness(const Subject *subject, const Compiler *compiler)
{
    char *harness = temporary_path("harness");
    Words command = {0};
    words_join(&command, &compiler->command);
    /* At a fixed address, it stays out of the range that an old ASan takes for itself. */
    words_add_each(&command, "-O1 -g -no-pie -fsanitize=fuzzer " HALTING_SANITIZERS
                             " -fsanitize-link-c++-runtime -rdynamic -o");
    words_add(&command, "%s", harness);
    for (const Bundled *each = bundle; each->name; each++)
        if (has_ending(each->name, subject->kind == BUILT_IN ? ".c .h" : "signpost.c"))
            add_unbundled(&command, each->name);
    /* Named, since the engine's own weak version would otherwise do. */
    words_add(&command, "-Wl,-u,LLVMFuzzerTestOneInput");
    add_unbundled(&command, "harness.a");
    words_add_each(&command, "-ldl -lstdc++");
    /* A compiler outside the system has a newer one of its own, which the subject may need. */
    const char *folder = compiler_library_folder(compiler, "libstdc++.so.6");
    if (folder)
        words_add(&command, "-Wl,-rpath,%s", folder);
    Buffer errors = {0};
    if (!run_captured(&command, NULL, &errors)) {
        require_room(buffer_text(&errors));
        die("%s cannot build the harness; is its fuzzer runtime installed (on Debian,\n"
            "libclang-rt-dev)?\n%s",
            compiler->name, buffer_text(&errors));
    }
    buffer_free(&errors);
    words_free(&command);
    return harness;
}

static Words describe_subject(const Subject *subject, Engine engine, const Compiler *compiler)
{
    Words environment = {0};
    Buffer claims = {0};
    buffer_print_hex(&claims, (const uint8_t *)&subject->claims, sizeof subject->claims);
    words_add(&environment, "KMPCHECK_CLAIMS=%s", buffer_text(&claims));
    buffer_free(&claims);
    words_add(&environment, "KMPCHECK_SYMBOL=%s",
              subject->symbol ? subject->symbol : subject->name);
    if (engine == LIBFUZZER && (subject->claims.allowed.names & ALLOW_LEAK))
        words_add(&environment, "LSAN_OPTIONS=detect_leaks=0");
    if (subject->kind == SOURCE) {
        Buffer flags = {0};
        buffer_print(&flags, HALTING_SANITIZERS "%s",
                     engine == AFL ? "" : " -fsanitize=fuzzer-no-link");
        const char *fatal = print_disabling_flags(&flags, subject->claims.allowed.names);
        if (fatal)
            die("a fuzzer cannot go on from %s; use `kmpcheck verify`", fatal);
        char *library = build_instrumented(subject, compiler, buffer_keep(&flags));
        words_add(&environment, "KMPCHECK_LIBRARY=%s", library);
        free(library);
    }
    return environment;
}

void build_harness(const Subject *subject, FuzzSettings *settings)
{
    bool afl = settings->engine == AFL;
    if (subject->kind == LIBRARY || subject_is_piped(subject))
        die("a fuzzer needs the source to compile, in C or C++; check this subject with `kmpcheck "
            "verify`");
    require_executable_temporaries();
    Compiler compiler = compiler_named("CC", afl ? "afl-clang-fast" : "clang");
    if (words_count(&compiler.command) == 0)
        die("%s is not installed; on Debian it is in the package %s", compiler.name,
            afl ? "afl++" : "clang");
    /* A subject that cannot be loaded is no finding, so that is ruled out first. */
    Runner *runner = runner_open(subject);
    runner_run(runner, &(Batch){0}, 0, (BatchSettings){0});
    runner->close(runner);

    settings->label = "the subject";
    settings->noisy = true;
    settings->environment = describe_subject(subject, settings->engine, &compiler);
    settings->harness = link_harness(subject, &compiler);
    settings->corpus = temporary_path("corpus");
    settings->scratch = temporary_path("engine");
    settings->format = EITHER_FORMAT;
    make_folder(settings->corpus);
    add_seeds(settings->corpus);
    add_claimed_input(settings->corpus, &subject->claims);
    compiler_free(&compiler);
}

void fuzz_settings_free(FuzzSettings *settings)
{
    free(settings->harness);
    free(settings->corpus);
    free(settings->scratch);
    words_free(&settings->environment);
}
