/* Builds a subject's sources as a shared object: under sanitizers, counting its work, or for a fuzzer.
 * Loaded on its own, a subject that defines memmem neither replaces libc's nor is replaced by it. */
#include "check/languages/c/build/build.h"

#include "base/system/process.h"
#include "check/bundle.h"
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

bool build_sanitized(Sources *sources)
{
    if (sources->shared_adapter && has_adapter(sources, sources->built_adapter))
        return true;
    /* Whether to go on from a report is decided as it runs, whatever the user's flags say. */
    Build b = {"subject", SANITIZERS CHECKED_CONTAINERS, &sources->compiler, sources,
               .overriding = "-fsanitize-recover=all"};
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
    sources->preload = preload_for(sources->compiler.runtime, sources->library);
    return !refusal();
}

void use_sanitized(const Sources *sources, Program *program)
{
    program->library = sources->library;
    program->preload = sources->preload;
    program->has_stand_ins = sources->has_stand_ins;
    program->missing_handlers = sources->missing_handlers;
}

bool build_threaded(Sources *sources, Program *program)
{
    const char *runtime = thread_sanitizer_runtime(&sources->compiler);
    Build b = {"threaded", "", &sources->compiler, sources,
               .overriding = UNSANITIZED " -fsanitize=thread"};
    const char *library = runtime ? compile_and_link(&b) : NULL;
    if (!library)
        return false;
    if (has_sanitized_parts(library)) {
        words_add(&sources->remarks, "data races are not looked for, since a file after -- was "
                                     "built with another sanitizer");
    } else {
        program->threaded_library = library;
        program->threaded_preload = preload_for(runtime, library);
    }
    return true;
}

void describe_build(const Sources *sources, Program *program)
{
    program->assumed = sources->remarks.count ? words_joined(&sources->remarks, "; ") : NULL;
    program->source = subject_path(sources);
    program->variable = sources->compiler.variable;
    program->tool = sources->compiler.name;
    program->checks =
        kept("under %s by %s",
             program->threaded_library ? "ASan, UBSan and TSan" : "ASan and UBSan", program->tool);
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
    words_add(&b->extras, "%s", unbundle(object));
    return compile_remaining(b) == NONE ? link_shared(b) : NULL;
}

/* Blocks are counted, not loads, because gcc and clang can both do that. */
static const char *build_counting(Sources *sources)
{
    Build b = {"counting", "-fsanitize-coverage=trace-pc", &sources->compiler, sources,
               .overriding = UNSANITIZED};
    words_add(&b.extras, WRAPPED);
    if (!sources->shared_adapter || !has_adapter(sources, sources->counted_adapter))
        sources->counting = build_to_measure(&b, "count_work.o");
    sources->counted_adapter = sources->adapter;
    return sources->counting;
}

/* Unoptimised, its branches and constants are the source's. But some code does not compile so, or
 * calls functions that exist only inline. */
static const char *build_traced(Sources *sources)
{
    const char *mode = sources->compiler.is_clang ? "-fsanitize-coverage=trace-pc,no-prune"
                                                  : "-fsanitize-coverage=trace-pc";
    Build first = {"traced", mode, &sources->compiler, sources,
                   .overriding = UNSANITIZED " -g1 -O0"};
    const char *plain = build_to_measure(&first, "trace_blocks.o");
    if (plain && !first.missing.count)
        return plain;
    Build second = {"optimised", mode, &sources->compiler, sources,
                    .overriding = UNSANITIZED " -g1"};
    const char *optimised = build_to_measure(&second, "trace_blocks.o");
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
    bool needs_runtime = program->library && has_sanitized_parts(program->library);
    program->preload = needs_runtime ? sources->preload : NULL;
    return program->library;
}

Sources *sources_open(const char *name, const Words *given)
{
    Sources *sources =
        KEPT(Sources, {build_for, refuse_incomplete}, .flags = flags_sort(name, given),
             .inlines = "", .adapter = "", .first_folder = temporary_path(""));
    sources->given_sources = sources->flags.sources.count;
    sources->prunings = keep(allocate(sources->given_sources, sizeof(Pruning)));
    for (size_t i = 1; i < sources->given_sources; i++)
        sources->prunings[i].is_further = true;
    sources->database = database_find(name, &sources->remarks);
    take_recorded_language(&sources->database, &sources->flags);
    sources->compiler = compiler_choose(flags_say_cpp(&sources->flags, 0), true);
    if (refusal() || !require_executable_temporaries())
        return NULL;
    take_recorded_flags(&sources->database, &sources->compiler, &sources->flags);
    remark_on_database(&sources->database, &sources->flags, &sources->remarks);
    replace_forced_headers(&sources->flags.compiling, (Move){0});
    return sources;
}
