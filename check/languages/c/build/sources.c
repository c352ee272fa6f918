/* Builds a subject's sources as a shared object: under sanitizers, counting its work, or for a fuzzer.
 * Loaded on its own, a subject that defines memmem neither replaces libc's nor is replaced by it. */
#include "check/languages/c/build/build.h"

#include "base/system/process.h"
#include "check/spec/allowed.h"
#include "check/supervise/trace.h"

#include <string.h>

/* The sanitizers cannot see an index that stays inside a short std::string, or a vector's spare room. */
#define CHECKED_CONTAINERS " -D_GLIBCXX_ASSERTIONS"

/* The builds that only measure are loaded without a runtime, whatever the user's flags ask for. */
#define UNSANITIZED "-fno-sanitize=all"

/* The libc functions that count_work.c measures. */
#define WRAPPED                                                                                    \
    "-Wl,--wrap=memcmp,--wrap=bcmp,--wrap=strncmp,--wrap=strcmp,--wrap=memchr,--wrap=memrchr"      \
    ",--wrap=strchr,--wrap=strlen,--wrap=strnlen,--wrap=memcpy,--wrap=memmove,--wrap=memset"

static const char *compile_and_link(Build *b)
{
    size_t failed = compile_remaining(b);
    while (failed != NONE && compile_with_guesses(b, failed, compile_source)) {
        words_add(&b->objects, "%s", object_path(b, failed));
        failed = compile_remaining(b);
    }
    const char *library = failed == NONE ? link_shared(b) : NULL;
    if (!library)
        refuse_with_errors(b, failed);
    return library;
}

static const char *handlers_among(const Sources *sources, const Words *symbols)
{
    enum { MOST_NAMED = 6 };
    Words names = {0};
    EACH_WORD (symbol, symbols)
        if (names.count <= MOST_NAMED && is_handler(sources, symbol))
            ADD_WORDS(&names, names.count < MOST_NAMED ? name_of_symbol(symbol) : "...");
    return names.count ? words_joined(&names, ", ") : NULL;
}

static bool has_adapter(const Sources *sources, const char *built)
{
    return built && strcmp(built, sources->adapter) == 0;
}

/* Traps that an optimiser has merged have no line. */
static const char *flags_for_traps(const Sources *sources, const Compiler *compiler)
{
    Buffer flags = {0};
    buffer_print(&flags, compiler->is_clang ? "-O0" : "-fno-crossjumping -fno-tree-tail-merge");
    print_disabling_flags(&flags, sources->allowed);
    return buffer_keep(&flags);
}

/* Whether to go on from a report is decided as it runs, whatever the user's flags say. */
static Build sanitized_build(const char *name, Sources *sources, const Compiler *compiler)
{
    const char *overriding = "-fsanitize-recover=all";
    if (compiler->sanitizers == UBSAN_TRAPS)
        overriding = flags_for_traps(sources, compiler);
    if (compiler->sanitizers != ASAN_AND_UBSAN)
        overriding = kept("%s -fno-sanitize=address " STACK_CANARIES, overriding);
    return (Build){name, kept("%s" CHECKED_CONTAINERS, sanitizing_flags(compiler)), compiler,
                   sources, .overriding = overriding};
}

bool build_sanitized(Sources *sources)
{
    if (sources->shared_adapter && has_adapter(sources, sources->built_adapter))
        return true;
    Build b = sanitized_build("subject", sources, &sources->compiler);
    sources->library = compile_and_link(&b);
    sources->built_adapter = sources->library ? sources->adapter : NULL;
    if (sources->library && b.missing.count && sources->database.path && !sources->shared_adapter) {
        add_defining_sources(sources);
        words_cut(&b.missing, 0);
        sources->library = compile_and_link(&b);
    }
    sources->has_stand_ins = b.missing.count;
    sources->missing_handlers = handlers_among(sources, &b.missing);
    if (!sources->library)
        return false;
    /* More entries may have come into use by now. */
    remark_on_database(&sources->database, &sources->flags, &sources->remarks);
    sources->preload = preload_for(&sources->compiler, sources->compiler.runtime, sources->library);
    return !refusal();
}

void use_sanitized(const Sources *sources, Program *program)
{
    program->library = sources->library;
    program->preload = sources->preload;
    program->has_stand_ins = sources->has_stand_ins;
    program->missing_handlers = sources->missing_handlers;
}

bool build_for_emulator(Sources *sources, const Compiler *compiler, Program *program)
{
    if (!has_adapter(sources, sources->emulated_adapter)) {
        Build b = sanitized_build("emulated", sources, compiler);
        sources->emulated = compile_and_link(&b);
        sources->emulated_adapter = sources->emulated ? sources->adapter : NULL;
    }
    if (!sources->emulated)
        return false;
    program->library = sources->emulated;
    program->preload = preload_for(compiler, compiler->runtime, program->library);
    program->checks = checks_in_words(compiler, false);
    return !refusal();
}

bool build_threaded(Sources *sources, Program *program)
{
    if (program->cpu.guest) {
        words_add(&sources->remarks, "data races are not looked for on another CPU");
        return true;
    }
    const char *runtime = thread_sanitizer_runtime(&sources->compiler);
    Build b = {"threaded", "", &sources->compiler, sources,
               .overriding = UNSANITIZED " -fsanitize=thread"};
    const char *library = runtime ? compile_and_link(&b) : NULL;
    if (!library)
        return false;
    if (has_sanitized_parts(NULL, library)) {
        words_add(&sources->remarks, "data races are not looked for, since a file after -- was "
                                     "built with another sanitizer");
    } else {
        program->threaded_library = library;
        program->threaded_preload = preload_for(NULL, runtime, library);
    }
    return true;
}

void describe_build(const Sources *sources, Program *program)
{
    program->assumed = sources->remarks.count ? words_joined(&sources->remarks, "; ") : NULL;
    program->source = subject_path(sources);
    program->variable = sources->compiler.variable;
    program->tool = sources->compiler.name;
    program->checks = checks_in_words(&sources->compiler, program->threaded_library);
    if (sources->overrides_database)
        program->target = sources->flags.target;
}

static void add_lasting_flags(Words *flags, const Words *all, size_t from)
{
    for (size_t i = from; i < all->count; i++) {
        bool has_value = strcmp(all->list[i], "-include") == 0 && all->list[i + 1];
        if (!strstr(all->list[i + has_value], temporary_path("")))
            ADD_WORDS(flags, all->list[i], has_value ? all->list[i + 1] : NULL);
        i += has_value;
    }
}

/* Those of a database too, since a clone of the project may lack it. */
Words guessed_flags(const Sources *sources, const Words *given)
{
    Words flags = {0};
    add_lasting_flags(&flags, sources->flags.own, 0);
    add_lasting_flags(&flags, &sources->flags.compiling,
                      flags_sort(subject_path(sources), given).compiling.count);
    add_lasting_flags(&flags, &sources->flags.sources, sources->given_sources);
    return flags;
}

static bool rebuild_with_clang(Sources *sources, Program *program)
{
    if (sources->compiler.is_clang)
        return false;
    Compiler clang = compiler_named(sources->compiler.variable, "clang");
    if (!clang.runtime)
        return false;
    sources->compiler = clang;
    if (!build_sanitized(sources))
        return false;
    use_sanitized(sources, program);
    describe_build(sources, program);
    return true;
}

/* NULL if it cannot be built so, which refuses nothing. */
static const char *build_to_measure(Build *b, const char *object)
{
    words_add(&b->extras, "%s", linked_in_object(b->compiler, object, ""));
    return compile_remaining(b) == NONE ? link_shared(b) : NULL;
}

/* clang would leave out the blocks that it can infer. */
static const char *tracing_flag(const Sources *sources, const char *what)
{
    return kept("-fsanitize-coverage=%s%s", what, sources->compiler.is_clang ? ",no-prune" : "");
}

/* Blocks are counted, not loads, because gcc and clang can both do that. A loop that is not unrolled makes
 * each of its comparisons in one place. */
static const char *build_counting(Sources *sources)
{
    if (has_adapter(sources, sources->counted_adapter))
        return sources->counting;
    Build b = {"counting", tracing_flag(sources, "trace-pc,trace-cmp"), &sources->compiler, sources,
               .overriding = UNSANITIZED " -fno-unroll-loops"};
    ADD_WORDS(&b.extras, WRAPPED, linked_in_object(b.compiler, "count_work", ""));
    sources->counting = build_to_measure(&b, "log_path");
    sources->counted_adapter = sources->adapter;
    return sources->counting;
}

/* Unoptimised, its branches and constants are the source's. But some code does not compile so, or
 * calls functions that exist only inline. */
static const char *build_traced(Sources *sources)
{
    const char *mode = tracing_flag(sources, "trace-pc");
    Build first = {"traced", mode, &sources->compiler, sources,
                   .overriding = UNSANITIZED " -g1 -O0"};
    const char *plain = build_to_measure(&first, "trace_blocks");
    if (plain && !first.missing.count)
        return plain;
    Build second = {"optimised", mode, &sources->compiler, sources,
                    .overriding = UNSANITIZED " -g1"};
    const char *optimised = build_to_measure(&second, "trace_blocks");
    bool lacks_less = optimised && second.missing.count < first.missing.count;
    return !plain || lacks_less ? optimised : plain;
}

static const char *build_fuzzed(Sources *sources, bool afl, uint64_t allowed)
{
    Buffer flags = {0};
    buffer_print(&flags, HALTING_SANITIZERS CHECKED_CONTAINERS "%s",
                 afl ? "" : " -fsanitize=fuzzer-no-link");
    const char *fatal = print_disabling_flags(&flags, allowed);
    Compiler compiler = engine_compiler(afl);
    Build b = {"fuzzed", buffer_keep(&flags), &compiler, .sources = sources};
    if (fatal)
        refuse("a fuzzer cannot go on from %s; use `kmpcheck verify`", fatal);
    if (refusal())
        return NULL;
    words_add(&b.extras, "-Wl,--wrap=_exit,--wrap=_Exit");
    return compile_and_link(&b);
}

static bool build_for(Builder *self, Purpose purpose, const Claims *claims, Program *program)
{
    Sources *sources = (Sources *)self;
    if (purpose == BY_ENGINES_COMPILER)
        return rebuild_with_clang(sources, program);
    if (purpose == TRACKING_UNSET)
        return build_tracking(sources, program);
    if (purpose == FOR_LIBFUZZER || purpose == FOR_AFL) {
        program->library = build_fuzzed(sources, purpose == FOR_AFL, claims->allowed.names);
        return program->library;
    }
    if (purpose == TRACED && !has_adapter(sources, sources->traced_adapter)) {
        sources->traced = build_traced(sources);
        sources->traced_adapter = sources->adapter;
    }
    program->library = purpose == COUNTING ? build_counting(sources) : sources->traced;
    if (purpose == TRACED && program->library)
        program->trace = kept(TRACE_FILE, program->library);
    bool needs_runtime =
        program->library && has_sanitized_parts(&sources->compiler, program->library);
    program->preload = needs_runtime ? sources->preload : NULL;
    return program->library;
}

void choose_compiler(Sources *sources)
{
    const Flags *flags = &sources->flags;
    bool is_emulated = sources->is_emulated && flags->target;
    sources->compiler = compiler_choose(flags->target, flags_say_cpp(flags, 0), !is_emulated);
    if (is_emulated && !refusal())
        sources->compiler = compiler_under_emulator(sources->compiler);
}

static void choose_target(Sources *sources, const Spec *told)
{
    Flags *flags = &sources->flags;
    const Target *recorded = recorded_target(&sources->database, flags);
    flags->target = target_named_by(told->target, &told->flags, flags_say_cpp(flags, 0));
    if (!flags->target && !told->is_for_fuzzer)
        flags->target = recorded;
    if (!flags->target)
        flags->target = own_target();
    sources->overrides_database = recorded && flags->target && recorded != flags->target;
    sources->is_emulated = names_a_model(told->cpu) && !is_foreign_target(flags->target);
}

Sources *sources_open(const Spec *told)
{
    const char *name = told->name;
    Sources *sources =
        KEPT(Sources, {build_for, refuse_incomplete}, .flags = flags_sort(name, &told->flags),
             .allowed = told->claims.allowed.names, .inlines = "", .adapter = "",
             .first_folder = temporary_path(""));
    sources->given_sources = sources->flags.sources.count;
    sources->prunings = keep(allocate(sources->given_sources, sizeof(Pruning)));
    for (size_t i = 1; i < sources->given_sources; i++)
        sources->prunings[i].is_further = true;
    sources->database = database_find(name, &sources->remarks);
    take_recorded_language(&sources->database, &sources->flags);
    choose_target(sources, told);
    choose_compiler(sources);
    if (refusal() || !require_executable_temporaries())
        return NULL;
    take_recorded_flags(&sources->database, &sources->compiler, &sources->flags);
    remark_on_database(&sources->database, &sources->flags, &sources->remarks);
    replace_forced_headers(&sources->flags.compiling, (Move){0});
    return sources;
}
