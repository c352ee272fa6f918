/* kmpcheck fuzz: builds a harness around a subject, runs an engine on it, and reports. */
#include "bundle.h"
#include "commands.h"
#include "compile.h"
#include "decode.h"
#include "engine.h"
#include "outputs.h"
#include "process.h"
#include "report.h"
#include "terminal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* The only input that an engine is given: "ab" in "aab", or else one that the subject claims. */
static void add_first_input(const char *corpus, const Claims *claims)
{
    uint8_t input[] = {0, 0, 0, 2, 'a', 'b', 'a', 'a', 'b'};
    Draft draft = {0};
    Draft source = {0};
    Case c;
    for (int tries = 0; !decode_case(input, sizeof input, &draft, &c) || !claims_cover(claims, &c);
         tries++) {
        if (tries == 100000)
            die("no fuzz input has a pattern of the lengths claimed; use `kmpcheck verify`");
        for (size_t i = 0; i < sizeof input; i++)
            input[i] = (uint8_t)draw(&source, 256);
    }
    draft_free(&draft);
    make_folder(corpus);
    corpus_add(corpus, input, sizeof input);
}

static void add_unbundled(Words *command, const char *name)
{
    char *path = unbundle(name);
    if (!has_ending(name, ".h"))
        words_add(command, "%s", path);
    free(path);
}

/* The judge comes ready built and uninstrumented, so that only the subject's coverage guides. */
static char *build_harness(const Target *target, const Compiler *compiler)
{
    char *harness = temporary_path("harness");
    Words command = {0};
    words_join(&command, &compiler->command);
    /* At a fixed address, it stays out of the range that an old ASan takes for itself. */
    words_add_each(&command, "-O1 -g -no-pie -fsanitize=fuzzer " SANITIZER_FLAGS
                             " -fsanitize-link-c++-runtime -rdynamic -o");
    words_add(&command, "%s", harness);
    for (const Bundled *each = bundle; target->kind == BUILT_IN && each->name; each++)
        if (has_ending(each->name, ".c .h"))
            add_unbundled(&command, each->name);
    /* Named, since the engine's own weak version would otherwise do. */
    words_add(&command, "-Wl,-u,LLVMFuzzerTestOneInput");
    add_unbundled(&command, "harness.a");
    words_add_each(&command, "-ldl -lstdc++");
    Buffer errors = {0};
    if (!run_captured(&command, NULL, &errors))
        die("%s cannot build the harness; is its fuzzer runtime installed (on Debian,\n"
            "libclang-rt-dev)?\n%s",
            compiler->name, buffer_text(&errors));
    buffer_free(&errors);
    words_free(&command);
    return harness;
}

static Words describe_subject(const Target *target, Engine engine, const Compiler *compiler)
{
    Words environment = {0};
    const Claims *claims = &target->claims;
    words_add(&environment, "KMPCHECK_SHAPE=%d", (int)claims->shape);
    words_add(&environment, "KMPCHECK_MIN_PATTERN=%zu", claims->min_pattern);
    words_add(&environment, "KMPCHECK_MAX_PATTERN=%zu", claims->max_pattern);
    words_add(&environment, "KMPCHECK_PADDING=%zu", claims->padding);
    words_add(&environment, "KMPCHECK_SYMBOL=%s", target->symbol ? target->symbol : target->name);
    if (target->kind == SOURCE) {
        char *library = build_instrumented(
            target, compiler,
            engine == AFL ? SANITIZER_FLAGS : SANITIZER_FLAGS " -fsanitize=fuzzer-no-link");
        words_add(&environment, "KMPCHECK_LIBRARY=%s", library);
        free(library);
    }
    return environment;
}

static Fault replay(const Target *target, const Campaign *campaign, const Haul *haul)
{
    Runner *runner = runner_open(target);
    Fault fault = examine_haul(runner, campaign, haul);
    runner->close(runner);
    return fault;
}

static int report_haul(const Options *options, Target *target, const Campaign *campaign,
                       const Haul *haul)
{
    Fault fault = replay(target, campaign, haul);
    /* Both engines build with clang, and the fault may show under no other compiler. */
    if (haul->input && !fault.story.count && target_rebuild_with_clang(target))
        fault = replay(target, campaign, haul);
    if (haul->met_a_limit && !fault.story.count)
        die("%s stopped at its limit of time or memory, on an input that shows no fault by itself",
            engine_names[campaign->engine]);
    char *effort = format("%s, in %" PRIu64 " runs", engine_names[campaign->engine], haul->runs);
    int status = haul->input || fault.story.count ? EXIT_FAULT : 0;
    if (fault.story.count) {
        Report report = report_fault(options, target, &fault, effort);
        print_report(target, &fault, &report);
        status = report.unsaved ? EXIT_CANNOT_CHECK : status;
        report_free(&report);
    } else {
        print_verdict(!haul->input);
        print_line(" %s", target->title);
        print_field(haul->input ? "found by" : "no fault", effort);
    }
    if (haul->input && !fault.story.count) {
        print_field("note", "the input passes when it is replayed, so the fault may need earlier "
                            "calls; `kmpcheck verify` can isolate those. The engine said:");
        print_haul(haul);
    }
    story_free(&fault.story);
    free(effort);
    return status;
}

int command_fuzz(const Options *options)
{
    check_outputs(options);
    Target target = target_open(options, subject_operand(options, "fuzz"));
    if (target.kind == LIBRARY || target.kind == COMMAND)
        die("a fuzzer needs the source to compile; check this subject with `kmpcheck verify`");
    require_executable_temporaries();
    Compiler compiler = compiler_named("CC", options->engine == AFL ? "afl-clang-fast" : "clang");
    if (words_count(&compiler.command) == 0)
        die("%s is not installed; on Debian it is in the package %s", compiler.name,
            options->engine == AFL ? "afl++" : "clang");
    /* A subject that cannot be loaded is no finding, so that is ruled out first. */
    Runner *runner = runner_open(&target);
    runner_run(runner, &(Batch){0}, 0, (Job){0});
    runner->close(runner);

    Words environment = describe_subject(&target, options->engine, &compiler);
    char *harness = build_harness(&target, &compiler);
    char *corpus = temporary_path("corpus");
    char *scratch = temporary_path("engine");
    add_first_input(corpus, &target.claims);
    Campaign campaign = {options->engine, "the subject",    harness,       corpus,        scratch,
                         &environment,    options->seconds, options->jobs, options->seed, true};
    Haul haul = run_engine(&campaign);
    int status = report_haul(options, &target, &campaign, &haul);

    compiler_free(&compiler);
    haul_free(&haul);
    words_free(&environment);
    target_free(&target);
    free(harness);
    free(corpus);
    free(scratch);
    return status;
}
