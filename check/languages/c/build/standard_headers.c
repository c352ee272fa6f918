/* Asks a compiler where its standard headers lie, since their code is not the subject's. */
#include "check/languages/c/build/build.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/places.h"

#include <string.h>

#define PICKING_A_TOOLCHAIN "-stdlib=* --sysroot=* --gcc-*"

/* The compiler lists the user's folders among its own, so it is not told of those. */
static Words question_for(const Build *b)
{
    Words command = {0};
    for (char **word = b->compiler->command.list; *word; word++) {
        if (!starts_with(*word, "-I"))
            words_add(&command, "%s", *word);
        else if (strcmp(*word, "-I") == 0 && word[1])
            word++;
    }
    const Flags *flags = &b->sources->flags;
    EACH_WORD (flag, &flags->compiling)
        if (fits_pattern(flag, PICKING_A_TOOLCHAIN))
            words_add(&command, "%s", flag);
    words_add_each(&command, flags_use_cpp(flags) ? "-x c++" : "-x c");
    words_add_each(&command, "-E -v /dev/null");
    return command;
}

/* One folder to a line, each after a blank. */
static void add_folders(char *answer, const char *subject)
{
    char *rest = strstr(answer, "<...> search starts here:\n");
    strsep(&rest, "\n");
    for (char *line; (line = strsep(&rest, "\n")) && *line == ' ';) {
        const char *folder = real_path(line + 1);
        if (folder && !starts_with(subject, kept("%s/", folder)))
            add_standard_folder(folder);
    }
}

/* Most subjects include only from the usual folders, which saves starting the compiler once more. */
static bool may_use_other_folders(const Sources *sources, const char *text)
{
    bool has_other_flags = false;
    EACH_WORD (flag, &sources->flags.linking)
        has_other_flags = has_other_flags || !fits_pattern(flag, "-[DU]?*");
    if (sources->flags.sources.count > 1 || has_other_flags || sources->database.path)
        return true;
    Marker marker;
    for (const char *at = text; (at = strstr(at, "\n# ")); at++)
        if (read_marker(token_at(at), &marker) && marker.system && strchr(marker.file, '/') &&
            is_subjects_own(marker.file))
            return true;
    return false;
}

void note_standard_headers(const Build *b, const char *preprocessed)
{
    if (!may_use_other_folders(b->sources, preprocessed))
        return;
    Words command = question_for(b);
    Words environment = words_of("LC_ALL=C CPATH= C_INCLUDE_PATH= CPLUS_INCLUDE_PATH=");
    Captured answer = run_captured(&command, &environment);
    if (answer.succeeded)
        add_folders(answer.output, subject_path(b->sources));
}
