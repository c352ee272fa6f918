/* What is said of a build that has failed. */
#include "check/languages/c/build/build.h"

#include "base/system/output.h"
#include "base/system/paths.h"
#include "base/system/process.h"

#include <string.h>

static const char *file_with_error(const char *errors)
{
    const char *place = place_of_error(errors, strstr(errors, " error: "));
    return place ? short_path(kept("%.*s", (int)(strrchr(place, ':') - place), place)) : NULL;
}

bool require_narrow_text(Build *b, size_t source)
{
    if (!require_narrow_file(b->sources->flags.sources.list[source]))
        return false;
    const char *culprit = file_with_error(b->errors);
    return !culprit || require_narrow_file(culprit);
}

/* From the start of the line with the error that says most: the first in --call, or else the first. */
static const char *leading_error(const char *errors)
{
    const char *first = NULL;
    for (const char *at = errors; (at = strstr(at, " error: ")); at++) {
        const char *newline = memrchr(errors, '\n', (size_t)(at - errors));
        const char *line = newline ? newline + 1 : errors;
        if (starts_with(line, "--call:"))
            return line;
        first = first ? first : line;
    }
    return first ? first : errors;
}

bool has_error_in_call(const Build *b)
{
    return starts_with(leading_error(b->errors), "--call:");
}

/* One error with the code that it quotes and its notes, since later ones mostly follow from it. What only
 * this run's own files add is left out. A linker's causes come before its error. */
static const char *errors_to_show(const Build *b, bool is_link)
{
    enum { MOST_LINES = 7, LONGEST_LINE = 300 };
    Words shown = {0};
    Words lines = words_split(is_link ? b->errors : leading_error(b->errors), "\n");
    EACH_WORD (line, &lines) {
        bool is_next = strstr(line, " error: ") || strstr(line, " warning: ") ||
                       strstr(line, " generated.") || starts_with(line, "In file included");
        if (shown.count == MOST_LINES || (shown.count && is_next && !is_link))
            break;
        if (*line && (!strstr(line, temporary_path("")) || !strstr(line, " from ")))
            words_add(&shown, "%.*s", LONGEST_LINE, short_path(line));
    }
    size_t count = count_mentions(b->errors, " error: ");
    if (count > 1 && !is_link)
        words_add(&shown, "(and %zu more error%s)", count - 1, count > 2 ? "s" : "");
    return words_framed(&shown, "", "\n");
}

const char *notes_on(const Sources *sources)
{
    enum { MOST_NOTES = 5 };
    Words notes = words_copy(&sources->remarks);
    words_cut(&notes, MOST_NOTES);
    if (sources->remarks.count > MOST_NOTES)
        words_add(&notes, "%zu more things were assumed", sources->remarks.count - MOST_NOTES);
    return words_framed(&notes, "Note: ", ".\n");
}

bool require_right_target(const Sources *sources, const char *errors)
{
    const Target *target = sources->flags.target;
    const char *name = sources->flags.sources.list[0];
    const char *empty = words_joined(&sources->empty_headers, " ");
    const char *header;
    const Target *other = target_of_headers(kept("%s %s", empty, errors), target, &header);
    if (other)
        return refuse("%s is written for another CPU, since it needs <%s>; give --target %s", name,
                      header, other->name);
    if (target_of_headers(empty, NULL, &header))
        return refuse("%s needs <%s>, which %s lacks. Name a newer compiler in CC.\nOn Debian 12, "
                      "RISC-V's vectors need the package clang-16.",
                      name, header, sources->compiler.name);
    return true;
}

bool refuse_with_errors(Build *b, size_t source)
{
    const Sources *sources = b->sources;
    if (!require_right_target(sources, b->errors))
        return false;
    const char *name = sources->flags.sources.list[source == NONE ? 0 : source];
    const char *culprit = source == NONE ? NULL : file_with_error(leading_error(b->errors));
    if (culprit && strcmp(culprit, "--call") == 0)
        return refuse(
            "the call does not compile:\n%s\nIn --call, text and pattern are void * in C and const "
            "char * in C++, and n, m and from are size_t.\nIn C++, cast wide text, as in (const "
            "wchar_t *)text.",
            errors_to_show(b, false));
    /* gcc puts an error at the end of a source into the unit that includes that. */
    bool included =
        culprit && !is_same_file(culprit, name) && !is_same_file(culprit, temporary_path("unit"));
    bool may_prune =
        source == 0 && !sources->prunings->needed && (sources->prunings->lacks_header || !included);
    return refuse(
        "%s does not %s:\n%s\n%s%sMend it, or give the flags and other files that it needs after"
        " --, as in\n  kmpcheck verify search.c -- -Iinclude helpers.c",
        included ? kept("%s, included by %s,", culprit, name) : name,
        source == NONE ? "link" : "compile", errors_to_show(b, source == NONE), notes_on(sources),
        may_prune ? "If the errors lie in other functions, name the search with --symbol.\n" : "");
}
