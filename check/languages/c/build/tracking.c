/* Builds a search under MemorySanitizer. That takes all memory for unset which code without its checks has
 * written, so a search with such code is not built at all. */
#include "check/languages/c/build/build.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/bundle.h"
#include "check/elf/symbols.h"

#include <string.h>
#include <unistd.h>

#define MSAN "-fsanitize=memory"
#define UNBUILT "it does not build for MemorySanitizer"
#define UNSEEN "which MemorySanitizer cannot see into"

/* What it has no stand-in for, and needs none: these write to no memory of their caller's. */
#define HARMLESS                                                                                   \
    "_ITM_* __gmon_start__ __cxa_finalize __stack_chk_fail __assert* __errno_location __ctype_* "  \
    "stdin stdout stderr abort exit _exit _Exit raise atexit perror printf fprintf vprintf "       \
    "vfprintf puts fputs "                                                                         \
    "putc putchar fputc fwrite getc getchar fgetc feof ferror fileno fseek ftell rewind system "   \
    "is[a-z]* to[a-z]*er wcscmp wcsncmp wcs*casecmp wcs*chr wcsstr wmemchr wmemcmp rawmemchr "     \
    "abs labs llabs ffs* bsearch rand random srand srandom clock sysconf getpagesize getpid "      \
    "getauxval usleep sleep sched_yield pthread_once pthread_self pthread_mutex_* "                \
    "ato[fil] atoll sqrt sqrtf pow powf log log[2f] log10 exp exp[2f] floor floorf ceil ceilf "    \
    "round roundf fabs fabsf fmod fmin fmax"

/* In LLVM's own code. Of a CPU's intrinsic that is still there once it is optimised, MemorySanitizer only
 * guesses which lanes it uses and what it writes. */
#define OPAQUE_INTRINSICS                                                                          \
    "@llvm.x86. @llvm.masked.compress @llvm.masked.expand @llvm.masked.scatter"
/* The types, and the attribute that a function keeps even if its vectors are optimised away. */
#define VECTORS "i8> i16> i32> i64> vector-width\"=\"1 vector-width\"=\"2 vector-width\"=\"5"

static bool file_mentions(const char *path, const char *blank_separated)
{
    Buffer file = kept_file(path);
    Words words = words_of(blank_separated);
    EACH_WORD (word, &words)
        if (file.data && memmem(file.data, file.size, word, strlen(word)))
            return true;
    return false;
}

static const char *obstacle_before_building(const Sources *sources)
{
    if (flags_use_cpp(&sources->flags))
        return "MemorySanitizer cannot see into the C++ library";
    if (!sources->compiler.is_clang)
        return "MemorySanitizer needs clang";
    Words linking = without_preprocessor_flags(&sources->flags.linking);
    EACH_WORD (flag, &linking) {
        bool is_code = fits_pattern(flag, "-l* *.[oasS] *.so *.so.* @* -fopenmp*");
        if (is_code && !is_listed(flag, "-lm -lc -ldl -lrt -lpthread"))
            return kept("it is linked with %s, " UNSEEN, flag);
    }
    return NULL;
}

/* One serves all searches that this process builds. It is linked while the first is compiled. */
static pid_t begin_linking(const Compiler *compiler, const char *worker)
{
    if (access(worker, X_OK) == 0)
        return NO_CHILD;
    Words command = words_copy(&compiler->command);
    ADD_WORDS(&command, MSAN, unbundle("tracking_worker.o"), unbundle("worker.a"), "-o", worker);
    words_add_each(&command, "-Wl,-S,--export-dynamic-symbol=kmpcheck_cpu_features");
    return spawn_logged(&command, NULL, "/dev/null");
}

static bool compile_with(Sources *sources, const char *flags, Build *b)
{
    *b = (Build){"tracking", "", &sources->compiler, sources,
                 .overriding = kept("-fno-sanitize=all -fno-gnu-inline-asm %s", flags)};
    return compile_remaining(b) == NONE;
}

static bool output_mentions(const Build *b, const char *blank_separated)
{
    for (size_t source = 0; source < b->objects.count; source++)
        if (file_mentions(b->objects.list[source], blank_separated))
            return true;
    return false;
}

/* An optimiser makes up a value for a variable that was not set. But without one, a vector is reported if any
 * of its lanes is unset, even one that is masked off; and some code does not build. */
static const char *build_library(Sources *sources, const char **library)
{
    Build b;
    if (!compile_with(sources, "-O1 -g0 -S -emit-llvm", &b))
        return strstr(b.errors, "inline assembly") ? "it has inline assembly, " UNSEEN : UNBUILT;
    if (output_mentions(&b, OPAQUE_INTRINSICS))
        return "it has intrinsics whose lanes MemorySanitizer cannot follow";
    if (!output_mentions(&b, VECTORS) && compile_with(sources, MSAN " -O0", &b))
        *library = link_shared(&b);
    if (!*library || (b.missing.count && !sources->has_stand_ins))
        *library = compile_with(sources, MSAN " -O1", &b) ? link_shared(&b) : NULL;
    return *library ? NULL : UNBUILT;
}

static const char *unseen_import(const char *library, const char *worker)
{
    Symbols stand_ins = exported_symbols(open_elf(worker));
    Words imports = imported_names(open_elf(library));
    EACH_WORD (name, &imports) {
        /* Its stand-in does not see the loader fill them in. */
        if (strcmp(name, "__tls_get_addr") == 0)
            return "it has thread-local variables, " UNSEEN;
        if (!symbol_named(&stand_ins, name) && !fits_pattern(name, HARMLESS))
            return kept("it uses %s, " UNSEEN, name);
    }
    return NULL;
}

static Tracking built_now(Sources *sources)
{
    Tracking made = {sources->adapter, .obstacle = obstacle_before_building(sources)};
    if (made.obstacle)
        return made;
    made.worker = temporary_path("tracking-worker");
    pid_t linker = begin_linking(&sources->compiler, made.worker);
    made.obstacle = build_library(sources, &made.library);
    int status = 0;
    wait_for(linker, -1, &status);
    if (status)
        made.obstacle = "its clang has no runtime for MemorySanitizer";
    if (!made.obstacle)
        made.obstacle = unseen_import(made.library, made.worker);
    return made;
}

bool build_tracking(Sources *sources, Program *program)
{
    Tracking *made = &sources->tracking;
    if (program->cpu.guest)
        return refuse("MemorySanitizer runs only on this machine's own CPU");
    if (!made->adapter || strcmp(made->adapter, sources->adapter) != 0)
        *made = built_now(sources);
    if (made->obstacle)
        return refuse("%s", made->obstacle);
    program->library = made->library;
    program->worker = made->worker;
    program->preload = NULL;
    return true;
}
