#include "base/system/ignore.h"

#include "base/system/paths.h"
#include "base/words.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>

static size_t length_without_blanks(const char *line)
{
    size_t length = strcspn(line, "\r");
    while (length && line[length - 1] == ' ' && (length < 2 || line[length - 2] != '\\'))
        length--;
    return length;
}

void add_ignore_rules(IgnoreRules *rules, size_t folder_length, const char *text)
{
    Words lines = words_split(text + (starts_with(text, "\xef\xbb\xbf") ? 3 : 0), "\n");
    EACH_WORD (line, &lines) {
        IgnoreRule rule = {folder_length, .is_negated = *line == '!'};
        char *pattern = line + rule.is_negated;
        size_t length = length_without_blanks(pattern);
        if (*line == '#' || length == 0)
            continue;
        rule.is_for_folders = pattern[length - 1] == '/';
        pattern[length - rule.is_for_folders] = '\0';
        rule.is_anchored = strchr(pattern, '/');
        rule.pattern = pattern + (*pattern == '/');
        APPEND(rules, rule);
    }
}

static const char *after_part(const char *path)
{
    const char *slash = strchr(path, '/');
    return slash ? slash + 1 : NULL;
}

static bool first_parts_fit(const char *pattern, const char *path)
{
    char wanted[PATH_MAX];
    char name[NAME_MAX + 1];
    DESCRIBE(wanted, "%.*s", (int)strcspn(pattern, "/"), pattern);
    DESCRIBE(name, "%.*s", (int)strcspn(path, "/"), path);
    return fnmatch(wanted, name, 0) == 0;
}

/* A part that is ** stands for any number of folders, or at the end for all that is left. Either text is
 * NULL after its last part. */
static bool path_fits(const char *pattern, const char *path)
{
    const char *after_stars = NULL;
    const char *taken_to = NULL;
    while (path) {
        if (pattern && strcmp(pattern, "**") == 0)
            return true;
        if (pattern && starts_with(pattern, "**/")) {
            pattern = after_stars = after_part(pattern);
            taken_to = path;
        } else if (pattern && first_parts_fit(pattern, path)) {
            pattern = after_part(pattern);
            path = after_part(path);
        } else if (after_stars) {
            pattern = after_stars;
            path = taken_to = after_part(taken_to);
        } else {
            return false;
        }
    }
    return !pattern;
}

bool is_ignored(const IgnoreRules *rules, const char *path, bool is_a_folder)
{
    for (size_t i = rules->count; i-- > 0;) {
        const IgnoreRule *rule = &rules->list[i];
        if (rule->is_for_folders && !is_a_folder)
            continue;
        bool fits = rule->is_anchored ? path_fits(rule->pattern, path + rule->folder_length)
                                      : fnmatch(rule->pattern, file_name(path), 0) == 0;
        if (fits)
            return !rule->is_negated;
    }
    return false;
}
