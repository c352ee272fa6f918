/* The lines of run.sh that build a stand-alone program, and the command that runs it. */
#include "check/languages/c/repro/repro.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/languages/c/build/build.h"
#include "check/repro/literals.h"
#include "check/spec/allowed.h"
#include "check/supervise/cpu_features.h"

#include <string.h>

/* Without built-ins, a compiler does not put its own idea of strstr in the place of the subject's. */
#define PLAIN_FLAGS "-g -w -fno-builtin"

/* What the search does not reach may lack its code. A program at fixed addresses bears that, and an old ASan
 * needs those too. */
#define INCOMPLETE_FLAGS "-no-pie -Wl,--unresolved-symbols=ignore-all,-z,lazy"

typedef struct {
    const Native *native;
    const Scene *scene;
    Compiler compiler;
    Words lines;
    size_t headers; /* that have been written out */
} Recipe;

static void add_line(Recipe *r, const char *line)
{
    words_add(&r->lines, "%s || exit %d", line, CANNOT_TRY);
}

static const char *quoted(const Words *words)
{
    Buffer line = {0};
    EACH_WORD (word, words)
        buffer_print_word(&line, word);
    return buffer_keep(&line);
}

static const char *sanitizer_flags(const Recipe *r)
{
    const Finding *finding = r->scene->finding;
    const Cpu *cpu = cpu_of(r->scene);
    if (runs_threads(r->scene) && !cpu->guest)
        return "-fsanitize=thread";
    Buffer flags = {0};
    const char *name = sanitizer_for(finding->symptom);
    if (!name)
        name = finding->operation || !has_asan(r->scene) ? "undefined" : "address";
    buffer_print(&flags, "-fsanitize=%s -fno-sanitize-recover=all", name);
    if (strcmp(name, "undefined") == 0)
        print_disabling_flags(&flags, finding->claims.allowed.names | finding->behind.names);
    if (cpu->guest && cpu->sanitizers == UBSAN_TRAPS)
        buffer_print(&flags, " " TRAPPING);
    else if (r->native->cpp && r->compiler.is_clang)
        buffer_print(&flags, " -fsanitize-link-c++-runtime");
    return buffer_keep(&flags);
}

static const char *compiler_line(const Recipe *r)
{
    Kind kind = r->scene->finding->kind;
    Words parts = WORDS(quoted(&r->compiler.command), r->scene->aids & UNOPTIMISED ? "-O0" : "-O1",
                        PLAIN_FLAGS);
    /* The C++ library then checks each index. */
    if (r->native->cpp && kind == CRASH)
        ADD_WORDS(&parts, "-D_GLIBCXX_ASSERTIONS");
    if (kind == CRASH && r->native->sources && !has_asan(r->scene))
        ADD_WORDS(&parts, STACK_CANARIES);
    /* The optimiser would remove an endless loop, or a deep recursion. */
    if (kind == HANG || kind == STACK_OVERFLOW)
        ADD_WORDS(&parts, "-fno-finite-loops -fno-optimize-sibling-calls");
    if (runs_threads(r->scene))
        ADD_WORDS(&parts, "-pthread");
    if ((r->scene->aids & SANITIZED) && r->native->sources)
        ADD_WORDS(&parts, sanitizer_flags(r), "-no-pie");
    return words_joined(&parts, " ");
}

static bool is_temporary(const Sources *sources, const char *flag)
{
    return strstr(flag, temporary_path("")) || strstr(flag, sources->first_folder);
}

/* The headers that kmpcheck has made up are made again. */
static const char *lasting_flag(Recipe *r, const char *flag)
{
    const Sources *sources = r->native->sources;
    if (!is_temporary(sources, flag))
        return shell_word(flag);
    if (*flag == '/') {
        const char *header = kept("\"$work/%zu.h\"", ++r->headers);
        Words lines = words_split(without_last_newline(read_text(flag)), "\n");
        add_line(r, kept("printf '%%s\\n' %s >%s", quoted(&lines), header));
        return header;
    }
    const char *folder = "\"$work/empty/1/2/3/4\"";
    EACH_WORD (name, &sources->empty_headers) {
        const char *line = kept("install -D /dev/null %s/%s", folder, shell_word(name));
        if (!strstr(words_joined(&r->lines, "\n"), line))
            add_line(r, line);
    }
    return kept("-idirafter %s", folder);
}

/* What must follow the user's flags, or NULL. */
static const char *overriding_level(const Recipe *r, const Words *flags)
{
    bool has_level = strstr(words_framed(flags, " ", ""), " -O");
    return has_level && (r->scene->aids & UNOPTIMISED) ? "-O0" : NULL;
}

static const char *flags_of_source(Recipe *r, size_t source)
{
    const Sources *sources = r->native->sources;
    bool cpp = flags_say_cpp(&sources->flags, source);
    Words parts = cpp ? WORDS(CPP_FLAGS) : (Words){0};
    if (!cpp && source && !has_ending(sources->flags.sources.list[source], ".c"))
        ADD_WORDS(&parts, "-x c");
    Words flags = flags_for_source(&sources->flags, source);
    EACH_WORD (flag, &flags)
        ADD_WORDS(&parts, lasting_flag(r, flag));
    const Pruning *pruning = pruning_of(sources, source);
    for (size_t i = 0; pruning && i < pruning->macros.count; i++)
        ADD_WORDS(&parts, shell_word(kept("-D%s(...)=", pruning->macros.list[i])));
    ADD_WORDS(&parts, overriding_level(r, &flags));
    ADD_WORDS(&parts, "\"$@\"");
    return words_joined(&parts, " ");
}

/* No #include can spell some names, so such a file is reached through a link. */
static const char *include_subject(Recipe *r, Facts *facts)
{
    const char *path = r->native->sources->flags.sources.list[0];
    const char *name = file_name(path);
    const char *folder = name == path ? "." : kept("%.*s", (int)(name - path), path);
    const char *flag = kept("-iquote %s", shell_word(folder));
    bool is_plain = strcmp(literal_of_text(name, true), kept("\"%s\"", name)) == 0;
    if (is_plain && !starts_with(name, "repro.") && strcmp(name, "run.sh") != 0) {
        add_fact(facts, "included", name);
        return flag;
    }
    add_fact(facts, "included", "search's-file.h");
    add_line(r, kept("ln -s %s \"$work/search's-file.h\"", shell_word(path_from(NULL, path))));
    return kept("-iquote \"$work\" %s", flag);
}

/* These take the place of the compiler's own, which would ask the CPU. */
static const char *older_cpu_file(Recipe *r)
{
    uint32_t features = cpu_of(r->scene)->features;
    Words lines =
        WORDS(kept("/* What __builtin_cpu_supports sees with --cpu %s. */", cpu_of(r->scene)->name),
              kept("unsigned __cpu_model[4] = {1, 0, 0, %#x};", features),
              kept("unsigned __cpu_features2[8] = {%#x, %#x, %#x};", later_features(features, 0),
                   later_features(features, 1), later_features(features, 2)),
              "int __cpu_indicator_init(void) { return 0; }");
    add_line(r, kept("printf '%%s\\n' %s >\"$work/cpu.c\"", quoted(&lines)));
    add_line(r,
             kept("%s -x c -c \"$work/cpu.c\" -o \"$work/cpu.o\"", quoted(&r->compiler.command)));
    return "\"$work/cpu.o\"";
}

static void add_assembling(Recipe *r)
{
    Words command = words_copy(&r->compiler.command);
    Words flags = assembling_flags(r->native->told);
    words_add_each(&command, r->native->assembling_flag);
    words_join(&command, &flags);
    add_line(r, kept("%s \"$@\" -o \"$work/" ASSEMBLED "\"", quoted(&command)));
}

static const char *linking_flags(const Recipe *r, const Words *wrapped)
{
    const Sources *sources = r->native->sources;
    Words parts = {0};
    if (!sources) {
        ADD_WORDS(&parts, wrapped->count ? "-rdynamic -ldl" : "-ldl");
        if (r->native->assembling_flag)
            ADD_WORDS(&parts, "-Wl,-rpath,\"$work\"");
    } else {
        Words given = without_preprocessor_flags(&sources->flags.linking);
        if (given.count)
            ADD_WORDS(&parts, quoted(&given));
        ADD_WORDS(&parts, overriding_level(r, &given));
        if (sources->has_stand_ins)
            ADD_WORDS(&parts, INCOMPLETE_FLAGS);
        if (sources->may_repeat)
            ADD_WORDS(&parts, "-Wl,-z,muldefs");
        if (wrapped->count)
            words_add(&parts, "-Wl%s", words_framed(wrapped, ",--wrap=", ""));
    }
    bool cpp = sources ? flags_use_cpp(&sources->flags) : r->native->cpp;
    const char *home = cpp ? compiler_library_folder(&r->compiler, "libstdc++.so.6") : NULL;
    /* A compiler outside the system has its own. */
    if (home && !fits_pattern(home, "/usr/lib* /lib*"))
        ADD_WORDS(&parts, shell_word(kept("-Wl,-rpath,%s", home)));
    ADD_WORDS(&parts, cpp ? "-lstdc++ -lm" : "-lm");
    return words_joined(&parts, " ");
}

static void add_commands(Recipe *r, const Words *wrapped, Facts *facts)
{
    const Sources *sources = r->native->sources;
    const char *compiler = compiler_line(r);
    const char *own = kept("\"$here/%s\"", r->scene->search->author->source);
    Words objects = {0};
    if (r->native->assembling_flag)
        add_assembling(r);
    if (cpu_of(r->scene)->features)
        ADD_WORDS(&objects, older_cpu_file(r));
    for (size_t i = 1; sources && i < sources->flags.sources.count; i++) {
        words_add(&objects, "\"$work/%zu.o\"", i);
        add_line(r, kept("%s %s -Dmain=main_%zu -c %s -o %s", compiler, flags_of_source(r, i), i,
                         shell_word(as_operand(sources->flags.sources.list[i])),
                         objects.list[objects.count - 1]));
    }
    const char *flags =
        r->native->cpp ? adapter_dialect(r->native->chosen ? r->native->chosen->needs : 0) : "";
    if (sources) {
        const char *including = include_subject(r, facts);
        flags = kept("%s %s", including, flags_of_source(r, 0));
    }
    if (r->scene->aids & CAREFUL) {
        ADD_WORDS(&objects, "\"$work/search.o\"");
        add_line(r, kept("%s %s -DSEARCH_PART -c %s -o \"$work/search.o\"", compiler, flags, own));
        flags = "";
    }
    add_line(r, kept("%s %s%s%s \\\n    %s%s%s -o \"$work/repro\"", compiler, flags,
                     *flags ? " " : "", own, r->native->cpp ? "-x none " : "",
                     words_framed(&objects, "", " "), linking_flags(r, wrapped)));
}

static const char *environment_of(const Recipe *r)
{
    const Scene *scene = r->scene;
    const char *preload = r->native->sources ? NULL : scene->search->program.preload;
    bool is_sanitized = preload || ((scene->aids & SANITIZED) && r->native->sources);
    Words settings = {0};
    bool is_guest = cpu_of(scene)->guest;
    bool tracks_unset = strcmp(scene->finding->symptom, UNSET_VERDICT) == 0;
    if (is_sanitized && runs_threads(scene) && !preload && !is_guest)
        ADD_WORDS(&settings, "TSAN_OPTIONS=halt_on_error=1");
    else if (is_sanitized && tracks_unset)
        ADD_WORDS(&settings, "MSAN_OPTIONS=strict_memcmp=0");
    else if (is_sanitized)
        ADD_WORDS(&settings, "ASAN_OPTIONS=detect_leaks=0:max_malloc_fill_size=1048576");
    if (!r->native->sources && scene->finding->kind == SANITIZER_REPORT)
        ADD_WORDS(&settings, "UBSAN_OPTIONS=halt_on_error=1");
    if ((scene->aids & GARBAGE) && !is_sanitized)
        ADD_WORDS(&settings, "MALLOC_PERTURB_=90");
    if (scene->finding->kind == LEAK || ((scene->aids & GARBAGE) && !is_sanitized))
        ADD_WORDS(&settings, "GLIBC_TUNABLES=glibc.malloc.tcache_count=0");
    if (is_guest)
        return words_framed(&settings, "", " ");
    /* An old runtime cannot start where addresses are very random. */
    if (preload || (is_sanitized && (runs_threads(scene) || tracks_unset)))
        ADD_WORDS(&settings, "command $(setarch -R true 2>/dev/null && echo setarch -R)");
    if (preload)
        words_add(&settings, "env LD_PRELOAD=%s", shell_word(preload));
    return words_framed(&settings, "", " ");
}

void add_build_facts(const Native *native, const Scene *scene, const Words *wrapped, Facts *facts)
{
    Recipe r = {native, .scene = scene};
    if (native->sources)
        r.compiler = native->sources->compiler;
    else
        r.compiler = adapter_compiler(native->machines->target, native->cpp, 0, &native->imports);
    add_commands(&r, wrapped, facts);
    add_fact(facts, "build", words_joined(&r.lines, "\n"));
    add_fact(facts, "environment", environment_of(&r));
    Words launcher = words_copy(&cpu_of(scene)->launcher);
    if (launcher.count && !native->sources && scene->search->program.preload)
        ADD_WORDS(&launcher, "--preload", scene->search->program.preload);
    add_fact(facts, "command",
             kept("%s%s\"$work/repro\"", quoted(&launcher), launcher.count ? " " : ""));
}
