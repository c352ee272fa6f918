/* Builds a fuzz harness around a subject. */
#include "check/engines/engines.h"

#include "base/system/process.h"
#include "check/bundle.h"
#include "check/languages/c/build/compiler.h"
#include "check/room.h"
#include "check/spec/allowed.h"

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
static bool add_claimed_input(const char *corpus, const Claims *claims)
{
    uint8_t input[RECIPE_HEADER + 2 * RECIPE_STEP] = {0, 0, 0, 0, 2, 'a', 'b', 'a', 'a', 'b'};
    size_t size = 10;
    CaseBuilder builder = {0};
    CaseBuilder source = {0};
    bool found = is_claimed(claims, bytes_of(input, size), &builder);
    for (int tries = 0; !found && tries < 20000; tries++) {
        size = 5 + draw(&source, sizeof input - 4);
        for (size_t i = 0; i < size; i++)
            input[i] = (uint8_t)draw(&source, 256);
        found = is_claimed(claims, bytes_of(input, size), &builder);
    }
    builder_free(&builder);
    if (!found)
        return refuse("no fuzz input has the lengths claimed; use `kmpcheck verify`");
    corpus_add(corpus, input, size);
    return true;
}

/* The judge comes ready built and uninstrumented, so that only the subject's coverage guides. */
static char *link_harness(const Program *program, const Compiler *compiler)
{
    char *harness = temporary_path("harness");
    Words command = words_copy(&compiler->command);
    /* At a fixed address, it stays out of the range that an old ASan takes for itself. */
    words_add_each(&command, "-O1 -g -no-pie -fsanitize=fuzzer " HALTING_SANITIZERS
                             " -fsanitize-link-c++-runtime -rdynamic -o");
    words_add(&command, "%s", harness);
    for (const Bundled *each = bundle; each->name; each++) {
        if (!program->library && has_ending(each->name, ".h"))
            unbundle(each->name);
        if (has_ending(each->name, program->library ? "signpost.c" : ".c"))
            words_add(&command, "%s", unbundle(each->name));
    }
    /* Named, since the engine's own weak version would otherwise do. */
    ADD_WORDS(&command, "-Wl,-u,LLVMFuzzerTestOneInput", unbundle("harness.a"), "-ldl", "-lstdc++");
    /* A compiler outside the system has a newer one of its own, which the subject may need. */
    const char *folder = compiler_library_folder(compiler, "libstdc++.so.6");
    if (folder)
        words_add(&command, "-Wl,-rpath,%s", folder);
    Captured link = run_captured(&command, NULL);
    if (!link.succeeded && require_room(link.output))
        refuse("%s cannot build the harness; is its fuzzer runtime installed (on Debian,\n"
               "libclang-rt-dev)?\n%s",
               compiler->name, link.output);
    return harness;
}

static Words describe_subject(const Setup *setup, Engine engine)
{
    Words environment = {0};
    Buffer claims = {0};
    buffer_print_hex(&claims, (const uint8_t *)&setup->claims, sizeof setup->claims);
    words_add(&environment, "KMPCHECK_CLAIMS=%s", (char *)buffer_keep(&claims));
    words_add(&environment, "KMPCHECK_SYMBOL=%s", setup->program->symbol);
    if (engine == LIBFUZZER && (setup->claims.allowed.names & ALLOW_LEAK))
        words_add(&environment, "LSAN_OPTIONS=detect_leaks=0");
    Program fuzzed;
    if (build_other(setup->program, engine == AFL ? FOR_AFL : FOR_LIBFUZZER, &setup->claims,
                    &fuzzed))
        words_add(&environment, "KMPCHECK_LIBRARY=%s", fuzzed.library);
    return environment;
}

/* A subject that cannot be loaded is no finding, so that is ruled out first. */
static bool loads(const Setup *setup)
{
    Runner *runner = runner_open(setup->program);
    runner_run(runner, setup, &(Batch){0}, 0, (BatchSettings){0});
    runner->close(runner);
    return !refusal();
}

bool build_harness(const Setup *setup, FuzzSettings *settings)
{
    if (!offers(setup->program, FUZZING))
        return refuse("%s; check this subject with `kmpcheck verify`",
                      setup->program->lacks[FUZZING]);
    Compiler compiler = engine_compiler(settings->engine == AFL);
    if (refusal() || !require_executable_temporaries() || !loads(setup))
        return false;
    settings->label = "the subject";
    settings->noisy = true;
    settings->environment = describe_subject(setup, settings->engine);
    settings->harness = link_harness(setup->program, &compiler);
    settings->corpus = temporary_path("corpus");
    settings->scratch = temporary_path("engine");
    settings->format = EITHER_FORMAT;
    make_folder(settings->corpus);
    add_seeds(settings->corpus);
    if (!refusal())
        add_learned_seeds(setup, settings->corpus, EITHER_FORMAT);
    return !refusal() && add_claimed_input(settings->corpus, &setup->claims);
}
