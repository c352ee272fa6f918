/* Gives sources the flags of their entries in a database, and says where that falls short. */
#include "check/languages/c/database/database.h"

#include "base/system/output.h"
#include "base/system/paths.h"
#include "base/system/process.h"

#include <string.h>

/* A header is in no database. As the subject it takes the flags of the nearest source; any other
 * unlisted file gets them only from try_nearest_flags, once it has failed to compile. */
static const Entry *entry_for(const Database *database, const Flags *flags, size_t source)
{
    const char *file = flags->sources.list[source];
    for (size_t i = 0; i < database->count; i++)
        if (is_same_file(database->list[i].file, file))
            return &database->list[i];
    return source == 0 && is_header(file) ? database->list : NULL;
}

void take_recorded_language(const Database *database, Flags *flags)
{
    const Entry *entry = entry_for(database, flags, 0);
    if (entry)
        flags->subject_is_cpp = entry_read(entry).is_cpp;
}

const Target *recorded_target(const Database *database, const Flags *flags)
{
    const Entry *entry = entry_for(database, flags, 0);
    return entry ? entry_read(entry).target : NULL;
}

/* The project may have been built by another compiler, a later one, or for another processor. */
static bool may_be_refused(const char *flag)
{
    return fits_pattern(flag, "-f* -m* -std=*");
}

static bool accepts(const Compiler *compiler, bool cpp, char *const *flags, size_t count)
{
    Words command = words_copy(&compiler->command);
    for (size_t i = 0; i < count; i++)
        if (may_be_refused(flags[i]))
            words_add(&command, "%s", flags[i]);
    if (command.count == compiler->command.count)
        return true;
    ADD_WORDS(&command, "-x", cpp ? "c++" : "c", "-fsyntax-only", "/dev/null");
    return run_captured(&command, NULL).succeeded;
}

void entry_flags(const Entry *entry, const Compiler *compiler, Words *flags)
{
    Recorded recorded = entry_read(entry);
    char **taken = recorded.taken.list;
    size_t count = recorded.taken.count;
    bool accepts_all = accepts(compiler, recorded.is_cpp, taken, count);
    for (size_t i = 0; i < count; i++)
        if (accepts_all || accepts(compiler, recorded.is_cpp, &taken[i], 1))
            words_add(flags, "%s", taken[i]);
    replace_forced_headers(flags, entry->origin.move);
}

void take_recorded_flags(const Database *database, const Compiler *compiler, Flags *flags)
{
    for (size_t source = 0; source < flags->sources.count; source++) {
        const Entry *entry = entry_for(database, flags, source);
        if (entry)
            entry_flags(entry, compiler, &flags->own[source]);
    }
}

static void add_difference(Words *difference, const Words *words, const Words *others)
{
    EACH_WORD (word, words)
        if (!words_contain(others, word))
            words_add_once(difference, word);
}

static void remark_on_later_entries(const Database *database, const Entry *first,
                                    const Recorded *used, Words *remarks)
{
    const Entry *end = database->list + database->count;
    const Entry *later = first + 1;
    Words difference = {0};
    for (; later < end && strcmp(later->file, first->file) == 0; later++) {
        Recorded other = entry_read(later);
        add_difference(&difference, &other.taken, &used->taken);
        add_difference(&difference, &used->taken, &other.taken);
        add_difference(&difference, &other.left_out, &used->left_out);
    }
    if (later - first > 1)
        words_add_once(remarks, kept("the first of %td entries for %s was used%s%s", later - first,
                                     short_path(first->file),
                                     difference.count ? ", and they differ in " : "",
                                     words_joined(&difference, " ")));
}

/* A project's sources mostly share their flags, so none that is in `named` is named again. */
static void remark_on_left_out(const Recorded *recorded, const Words *given, const Target *target,
                               Words *named, Words *remarks)
{
    Words fresh = {0};
    EACH_WORD (flag, &recorded->left_out) {
        Words parts = words_split(flag, " ");
        bool has_chosen_target = target && target_of_command(&parts) == target;
        if (!has_chosen_target && !words_contain(named, flag))
            words_add_once(&fresh, flag);
    }
    EACH_WORD (flag, &recorded->taken)
        if (may_be_refused(flag) && !words_contain(given, flag) && !words_contain(named, flag))
            words_add_once(&fresh, flag);
    words_join(named, &fresh);
    if (fresh.count)
        words_add_once(remarks,
                       kept("recorded flags that were left out: %s", words_joined(&fresh, " ")));
}

static void remark_on_origin(const Database *database, Move move, Words *remarks)
{
    const char *name = short_path(database->path);
    words_add_once(remarks, kept("flags from %s", name));
    if (move.from && strcmp(move.from, move.to) != 0)
        words_add_once(remarks, kept("%s is from another place, so %s was read as %s", name,
                                     move.from, move.to));
}

void remark_on_database(const Database *database, const Flags *flags, Words *remarks)
{
    Words named = {0};
    for (size_t source = 0; source < flags->sources.count; source++) {
        const char *file = flags->sources.list[source];
        const Words *given = &flags->own[source];
        const Entry *entry = entry_for(database, flags, source);
        /* It did not compile without the flags of the nearest source. */
        if (!entry && given->count)
            entry = database->list;
        if (!entry)
            continue;
        Recorded recorded = entry_read(entry);
        remark_on_origin(database, entry->origin.move, remarks);
        remark_on_later_entries(database, entry, &recorded, remarks);
        remark_on_left_out(&recorded, given, flags->target, &named, remarks);
        if (is_same_file(entry->file, file) && recorded.is_cpp != flags_say_cpp(flags, source))
            words_add_once(remarks, kept("%s is recorded as %s, but was not built so",
                                         short_path(file), recorded.is_cpp ? "C++" : "C"));
    }
}
