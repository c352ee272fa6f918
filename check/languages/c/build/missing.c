/* Which of the symbols that a subject lacks its search can reach, and which sources define them. */
#include "check/languages/c/build/build.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <ctype.h>
#include <string.h>

/* An error handler can lead to all of a project. What is left out still matters only if it is reached. */
enum { MOST_ADDED_SOURCES = 24, MOST_TRIED_FOR_A_SYMBOL = 4 };

/* Without sanitizers, which keep every global alive, the linker drops what the search cannot reach. */
static Build begin_reaching(Sources *sources)
{
    Build b = {"reached", "-ffunction-sections -fdata-sections", &sources->compiler,
               .sources = sources};
    const char *script = kept("{ global: kmpcheck_*; %s*; local: *; };\n",
                              sources->root ? sources->root : "kmpcheck");
    words_add_each(&b.extras, "-Wl,--gc-sections -Xlinker");
    words_add(&b.extras, "--version-script=%s", write_temporary("reached.map", script));
    return b;
}

static void find_reachable(Build *b)
{
    words_cut(&b->missing, 0);
    if (compile_remaining(b) == NONE)
        link_shared(b);
}

void refuse_incomplete(Builder *self, const char *complaint)
{
    Sources *sources = (Sources *)self;
    if (!require_right_target(sources, ""))
        return;
    const char *name = sources->flags.sources.list[0];
    if (complaint) {
        refuse("%s needs more code: %sGive the source file or library that has it after --.", name,
               complaint);
        return;
    }
    Build b = begin_reaching(sources);
    find_reachable(&b);
    Buffer names = {0};
    EACH_WORD (symbol, &b.missing)
        buffer_print(&names, "  undefined symbol: %s\n", demangled(symbol));
    refuse("the search in %s needs more code:\n%s%sGive the source files or libraries that have it "
           "after --.",
           name, (char *)buffer_keep(&names), notes_on(sources));
}

/* 2 if a line that is not indented has the word, as a definition's would; 1 if another line has. */
static int likelihood_of_defining(const char *path, const char *word)
{
    Buffer file = {0};
    buffer_read_file(&file, path);
    const char *text = buffer_text(&file);
    int best = 0;
    for (const char *at = text; best < 2 && (at = strstr(at, word)); at++) {
        const char *line = memrchr(text, '\n', (size_t)(at - text));
        line = line ? line + 1 : text;
        char after = at[strlen(word)];
        if (!isalnum((uint8_t)after) && after != '_')
            best = isspace((uint8_t)*line) || starts_with(line, "extern ") ? 1 : 2;
    }
    buffer_free(&file);
    return best;
}

static bool defines_symbol(const char *object, const char *linked)
{
    task_begin(); /* since it is asked for each symbol */
    Symbols exports = exported_symbols(open_elf(object));
    bool is_defined = symbol_named(&exports, linked);
    task_end();
    return is_defined;
}

static bool add_if_defining(Build *b, const Entry *entry, const char *symbol)
{
    Flags *flags = &b->sources->flags;
    size_t source = flags->sources.count;
    flags_add_source(flags, entry->file);
    entry_flags(entry, b->compiler, &flags->own[source]);
    size_t remarks = b->sources->remarks.count;
    if (!compile_in_its_dialect(b, source) || !defines_symbol(object_path(b, source), symbol)) {
        words_cut(&b->sources->remarks, remarks);
        words_cut(&flags->sources, source);
        return false;
    }
    words_add(&b->objects, "%s", object_path(b, source));
    words_add(&b->sources->remarks, "%s was linked in", short_path(entry->file));
    b->sources->may_repeat = true;
    return true;
}

static void add_source_of(Build *b, const char *symbol)
{
    EACH_WORD (object, &b->objects)
        if (defines_symbol(object, symbol))
            return;
    const char *word = name_of_symbol(symbol);
    const Database *database = &b->sources->database;
    int *likelihoods = keep(allocate(database->count, sizeof *likelihoods));
    for (size_t i = database->lists_subject; *word && i < database->count; i++)
        likelihoods[i] = likelihood_of_defining(database->list[i].file, word);
    size_t tries = MOST_TRIED_FOR_A_SYMBOL;
    for (int level = 2; level > 0; level--)
        for (size_t i = 0; tries && i < database->count; i++) {
            if (likelihoods[i] != level)
                continue;
            if (add_if_defining(b, &database->list[i], symbol))
                return;
            tries--;
        }
}

void add_defining_sources(Sources *all)
{
    Build b = begin_reaching(all);
    const Words *sources = &all->flags.sources;
    size_t most = sources->count + MOST_ADDED_SOURCES;
    Words sought = {0};
    for (size_t before = 0; before < sources->count;) {
        before = sources->count;
        find_reachable(&b);
        EACH_WORD (symbol, &b.missing)
            if (sources->count < most && words_add_once(&sought, symbol))
                add_source_of(&b, symbol);
    }
}
