#include "base/system/tree.h"

#include "base/system/ignore.h"
#include "base/system/paths.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *given; /* the top folder, as the user wrote it */
    size_t top_length; /* of its whole path, with a last slash */
    bool (*is_wanted)(const char *name);
    IgnoreRules rules;
    Words *files;
} Walk;

static bool holds(const char *folder, const char *name)
{
    return access(path_from(folder, name), F_OK) == 0;
}

static void add_rules_of(Walk *w, const char *folder)
{
    Words names = words_of(".git/info/exclude .gitignore");
    EACH_WORD (name, &names) {
        const char *path = path_from(folder, name);
        if (is_regular_file(path))
            add_ignore_rules(&w->rules, strlen(path_from(folder, "")), read_text(path));
    }
}

/* Of the folders above it, up to the top of its repository. False if it lies in none. */
static bool add_rules_above(Walk *w, const char *folder)
{
    const char *parent = parent_folder(folder);
    if (holds(folder, ".git"))
        return true;
    if (!parent || !add_rules_above(w, parent))
        return false;
    add_rules_of(w, parent);
    return true;
}

static bool holds_packages(const char *folder)
{
    return strcmp(file_name(folder), "node_modules") == 0 || holds(folder, "pyvenv.cfg");
}

static void walk(Walk *w, const char *folder)
{
    Words entries = {0};
    if (!words_add_folder(&entries, folder, ""))
        refuse("cannot read %s: %s", short_path(folder), last_error());
    size_t outer_rules = w->rules.count;
    add_rules_of(w, folder);
    EACH_WORD (path, &entries) {
        if (is_folder(path, false)) {
            if (!is_ignored(&w->rules, path, true) && !holds_packages(path))
                walk(w, path);
        } else if (w->is_wanted(path) && is_regular_file(path) &&
                   !is_ignored(&w->rules, path, false)) {
            ADD_WORDS(w->files, path_below(w->given, path + w->top_length));
        }
    }
    w->rules.count = outer_rules;
}

bool list_tree(const char *folder, bool (*is_wanted)(const char *name), Words *files)
{
    const char *top = real_path(folder);
    if (!top)
        return refuse("cannot read %s: %s", folder, last_error());
    Walk w = {folder, strlen(top) + 1, is_wanted, .files = files};
    add_rules_above(&w, top);
    /* The user asks for this folder, whatever those rules say of it or of all that is in it. */
    if (is_ignored(&w.rules, top, true) || is_ignored(&w.rules, path_from(top, "any name"), false))
        w.rules.count = 0;
    walk(&w, top);
    return !refusal();
}
