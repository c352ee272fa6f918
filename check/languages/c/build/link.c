/* Links a subject although some of its file needs symbols that nothing defines. Each of those is given
 * a place that can be neither read nor run, so it matters only if the search gets there. */
#include "check/languages/c/build/build.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/elf/symbols.h"
#include "oracle/loading/load.h"

#include <string.h>

/* The process that loads a subject has these. */
#define PROVIDED                                                                                   \
    "__asan_* __ubsan_* __tsan_* __lsan_* __msan_* __sanitizer_* __sancov* __afl_* __cmplog* "     \
    "__wrap_* __start_* __stop_*"

/* What the loader, ld, gold, lld and mold put before a symbol that they lack. A linker objects to
 * those that are declared hidden. */
static const char *const labels[] = {"undefined symbol", "undefined reference to", "hidden symbol",
                                     "protected symbol"};

/* Returns whether any was new. */
static bool add_missing(Build *b, const char *complaints)
{
    size_t known = b->missing.count;
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        for (const char *at = complaints; (at = strstr(at, labels[i]));) {
            at += strlen(labels[i]);
            at += strspn(at, ": `'");
            const char *name = kept("%.*s", (int)strcspn(at, "', \t\n"), at);
            if (*name && !fits_pattern(name, PROVIDED))
                words_add_once(&b->missing, name);
        }
    return b->missing.count > known;
}

/* A compiler outside the system has its own libstdc++ and the like, which the loader does not find or
 * takes an older one for. Its lines are "\tNAME => not found" and "FILE: PATH: version ... not found". */
static bool add_own_libraries(const Build *b, const char *needs, Words *remedies)
{
    bool added = false;
    Words lines = words_split(needs, "\n");
    EACH_WORD (line, &lines) {
        char *end = strstr(line, " => not found");
        if (!end)
            end = strstr(line, ": version `");
        if (!end)
            continue;
        *end = '\0';
        const char *name = file_name(line + strspn(line, "\t"));
        const char *folder = compiler_library_folder(b->compiler, name);
        if (folder && words_add_once(remedies, kept("-Wl,-rpath,%s", folder)))
            added = true;
    }
    return added;
}

/* For objects among the user's flags that were built with sanitizers. */
static bool add_sanitizer_parts(const Build *b, const char *complaints, Words *remedies)
{
    if (strstr(complaints, "__asan_option_detect_stack_use_after_return") &&
        strstr(complaints, "-fPIC"))
        return words_add_once(remedies, linked_in_object(b->compiler, "asan_option", ""));
    /* Unlike clang's, gcc's ASan runtime does not hold UBSan's. */
    if (!b->compiler->is_clang && strstr(complaints, "undefined symbol: __ubsan_"))
        return words_add_once(remedies, "-lubsan");
    return false;
}

/* Only a search that asks the compiler about the CPU gets the means to hide features. */
static bool add_older_cpus(const Build *b, const char *library, Words *remedies)
{
    Symbols symbols = all_symbols(open_elf(library));
    if (!is_x86(b->compiler->target) || !symbol_named(&symbols, "__cpu_model") ||
        !words_add_once(remedies, "-Wl,--wrap=__cpu_indicator_init"))
        return false;
    const Symbol *later = symbol_named(&symbols, "__cpu_features2");
    const char *flag =
        kept("-DLATER_WORDS=%zu", later ? (size_t)later->size / sizeof(uint32_t) : 0);
    ADD_WORDS(remedies, linked_in_object(b->compiler, "older_cpu", flag));
    return true;
}

const char *name_of_symbol(const char *symbol)
{
    const char *name = starts_with(symbol, "_Z") ? demangled(symbol) : symbol;
    return base_name(kept("%.*s", (int)strcspn(name, "(["), name));
}

bool is_handler(const Sources *sources, const char *symbol)
{
    return sources->handlers.count && words_contain(&sources->handlers, name_of_symbol(symbol));
}

static void add_stand_ins(const Build *b, Words *command)
{
    Buffer script = {0};
    EACH_WORD (symbol, &b->missing)
        buffer_print(&script, "\"%s\" = kmpcheck_missing + %zu;\n", symbol,
                     is_handler(b->sources, symbol) ? MISSING_HANDLER : 0);
    ADD_WORDS(command, linked_in_object(b->compiler, "stand_in", ""),
              write_temporary("stand_ins.ld", buffer_keep(&script)));
}

static bool link_once(Build *b, const char *library, const Words *remedies)
{
    const Flags *flags = &b->sources->flags;
    Words command = begin_command(b);
    words_add_each(&command, "-fPIC -shared -Wl,-Bsymbolic,--no-demangle");
    words_add_each(&command, b->sources->may_repeat ? "-Wl,-z,muldefs" : "");
    words_join(&command, &b->objects);
    words_join(&command, &b->extras);
    if (b->missing.count)
        add_stand_ins(b, &command);
    words_join(&command, &flags->linking);
    /* Against -z defs, since the sanitizers' symbols come only with the process. */
    words_add(&command, "-Wl,--warn-unresolved-symbols");
    words_join(&command, remedies);
    words_add_each(&command, b->overriding ? b->overriding : "");
    words_add_each(&command, flags_use_cpp(flags) ? "-lstdc++ -lm" : "-lm");
    /* gcc would link ASan first, and its memcmp would hide one in the user's archives. */
    words_add_each(&command, b->compiler->is_clang ? "" : "-fno-sanitize=address");
    return run_step(b, &command, library);
}

const char *link_shared(Build *b)
{
    const char *library = temporary_path(kept("%s.so", b->name));
    Words remedies = {0};
    bool linked;
    bool changed;
    do {
        linked = link_once(b, library, &remedies);
        const char *complaints = linked ? list_needs(b->compiler, library) : b->errors;
        changed = add_own_libraries(b, complaints, &remedies) ||
                  add_sanitizer_parts(b, complaints, &remedies) || add_missing(b, complaints) ||
                  (linked && add_older_cpus(b, library, &remedies));
    } while (changed);
    return linked ? library : NULL;
}
