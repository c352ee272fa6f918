/* Writes the stand-alone program of a search in a source or a library. */
#include "check/languages/c/repro/repro.h"

#include "base/system/paths.h"
#include "check/languages/c/adapter.h"
#include "check/repro/literals.h"

#include <string.h>

/* Two threads repeat their calls until each has passed so many bytes. */
#define RACED_BYTES 1e7

typedef struct {
    Author author;
    const Native *native;
} NativeAuthor;

static const struct {
    const char *symbol, *failure;
    bool
        is_in_libc; /* under a second name, so that a program can stand in for it in a library too */
} allocators[] = {{"malloc", "0", true},
                  {"calloc", "0", true},
                  {"realloc", "0", true},
                  {"memalign", "0", true},
                  {"reallocarray", "0", false},
                  {"aligned_alloc", "0", false},
                  {"posix_memalign", "ENOMEM", false},
                  {"strdup", "0", false},
                  {"strndup", "0", false},
                  {"_Znwm", "throw_bad_alloc()", false},
                  {"_Znam", "throw_bad_alloc()", false},
                  {"_Znwj", "throw_bad_alloc()", false},
                  {"_Znaj", "throw_bad_alloc()", false},
                  {"_ZnwjRKSt9nothrow_t", "0", false},
                  {"_ZnajRKSt9nothrow_t", "0", false},
                  {"_ZnwmRKSt9nothrow_t", "0", false},
                  {"_ZnamRKSt9nothrow_t", "0", false}};

/* Gives the allocators that the program stands in for. */
static Words add_failed_allocation(const Native *native, const Scene *scene, Facts *facts)
{
    uint32_t failing = calls_last(&scene->calls)->placement.failed_allocation;
    Words wrapped = {0};
    if (!failing)
        return wrapped;
    Buffer code = native->sources ? kept_file(scene->search->program.library) : (Buffer){0};
    Words lines = {0};
    for (size_t i = 0; i < COUNT_OF(allocators); i++) {
        const char *symbol = allocators[i].symbol;
        bool is_used = code.data ? memmem(code.data, code.size, symbol, strlen(symbol) + 1) != NULL
                                 : allocators[i].is_in_libc;
        if (!is_used)
            continue;
        ADD_WORDS(&wrapped, symbol);
        words_add(&lines, "FAILING(%s, %s)", symbol, allocators[i].failure);
    }
    /* After a bad access, the signal is the fault. */
    Kind kind = scene->finding->kind;
    Words signals = words_of(kind == CRASH ? "" : "SIGABRT SIGILL SIGTRAP");
    if (kind != CRASH && kind != READ_OUTSIDE && kind != WROTE_ARGUMENT && kind != STACK_OVERFLOW)
        ADD_WORDS(&signals, "SIGSEGV");
    add_fact(facts, "failing", kept("%u", failing));
    add_fact(facts, "allocators", words_joined(&lines, "\n"));
    add_condition(facts, "throws", strstr(words_joined(&lines, ""), "throw_bad_alloc"));
    add_fact(facts, "signals",
             without_last_newline(words_framed(&signals, "signal(", ", stop_quietly);\n")));
    add_fact(facts, "real", native->sources ? "__real_" : "__libc_");
    add_fact(facts, "wrap", native->sources ? "__wrap_" : "");
    return wrapped;
}

static void add_verdict(const Scene *scene, Facts *facts)
{
    bool is_list = shape_question(scene->finding->claims.shape) == ALL;
    const char *is_right = "answer == @expected@\n";
    if (is_list)
        is_right = "@if sum\noffset_count == @count@ && offset_sum == @sum@\n"
                   "@else\noffset_count == @count@\n@end\n";
    is_right = fill_in(is_right, facts);
    Words offsets = words_split(fill_in("@offsets@\n", facts), ",");
    if (is_list && *offsets.list[0]) {
        Words terms = WORDS(kept("offset_count == %zu", offsets.count));
        for (size_t i = 0; i < offsets.count; i++)
            words_add(&terms, "offsets_found[%zu] ==%s%s", i, i ? "" : " ", offsets.list[i]);
        is_right = words_joined(&terms, offsets.count > 2 ? " &&\n    " : " && ");
    }
    add_fact(facts, "is_right", is_right);
    add_fact(facts, "gives_up",
             is_list ? "offset_count == 0" : fill_in("answer < 0 || answer == @none@\n", facts));
    add_fact(facts, "most_offsets", kept("%d", MOST_WRITTEN_OFFSETS));
}

/* A short list from one plain call needs no helper. */
static void add_set(const Scene *scene, Facts *facts)
{
    bool is_plain = *fill_in("@if !many !careful !threads !leak !failing\nyes\n@end\n", facts);
    if (scene->finding->claims.shape != SHAPE_LIST || scene->calls.count > 1 || !is_plain)
        return;
    add_condition(facts, "in_set", true);
    add_fact(facts, "is_right",
             fill_in("offsets_found == std::multiset<long>{@offsets@}\n", facts));
}

static void add_subject(const Native *native, const Scene *scene, Facts *facts)
{
    const Program *program = &scene->search->program;
    if (native->sources) {
        bool has_main = has_word(read_text(program->source), "main");
        add_condition(facts, "renames_main", has_main || (scene->aids & CAREFUL));
        add_fact(facts, "inlines", without_last_newline(native->sources->inlines));
        return;
    }
    /* It is to use its own memchr and the like, but neither a sanitizer nor a stand-in bears that. */
    bool binds_deeply =
        !program->preload && !calls_last(&scene->calls)->placement.failed_allocation;
    add_fact(facts, "library",
             literal_of_text(native->assembling_flag ? ASSEMBLED : program->library, true));
    add_condition(facts, "preloaded", program->preload);
    add_fact(facts, "loading", binds_deeply ? "RTLD_NOW | RTLD_DEEPBIND" : "RTLD_NOW");
    add_fact(facts, "definitions", without_last_newline(import_definitions(&native->imports)));
}

static void add_facts(const Author *self, const Scene *scene, Facts *facts)
{
    const Native *native = ((const NativeAuthor *)self)->native;
    const Case *c = calls_last(&scene->calls);
    Kind kind = scene->finding->kind;
    double rounds = RACED_BYTES / (double)(c->text.size + c->pattern.size + 10);
    add_fact(facts, "linkage", scene->aids & CAREFUL ? "" : "static ");
    const Target *target = cpu_of(scene)->target;
    bool outgrows_long =
        target && target->bits == 32 && answers_in_64_bits(&scene->finding->claims);
    add_fact(facts, "number", outgrows_long ? "long long" : "long");
    add_fact(facts, "format", outgrows_long ? "%lld" : "%ld");
    add_condition(facts, "leak", kind == LEAK);
    add_fact(facts, "warm_up", kept("%zu", leak_rounds(c->text.size + c->pattern.size)));
    add_condition(facts, "crash", kind == CRASH);
    add_condition(facts, "writes", kind == WROTE_ARGUMENT);
    add_condition(facts, "threads", runs_threads(scene));
    add_fact(facts, "per_thread", runs_threads(scene) ? "__thread " : "");
    add_fact(facts, "rounds", kept("%.0f", scene->aids & SANITIZED ? 10 : rounds + 1));
    if (scene->aids & GARBAGE)
        add_fact(facts, "garbage", kept("0x%02x", c->placement.stack));
    Words wrapped = add_failed_allocation(native, scene, facts);
    add_subject(native, scene, facts);
    add_verdict(scene, facts);
    add_set(scene, facts);
    add_argument_facts(native, scene, facts);
    add_answer_facts(native, scene, facts);
    add_build_facts(native, scene, &wrapped, facts);
    add_fact(facts, "helpers", fill_in_bundled("helpers.c", facts));
}

const Author *native_author(const Native *native)
{
    Author author = {native->cpp ? "repro.cpp" : "repro.c", "repro.c", "/* %s */",
                     .add_facts = add_facts};
    const Pruning *pruning = native->sources ? native->sources->prunings : NULL;
    if (pruning && (pruning->declarations || pruning->directives))
        author.handicap =
            "its file does not compile as it is; give the flags or headers that it lacks";
    return &KEPT(NativeAuthor, author, native)->author;
}
