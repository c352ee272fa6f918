/* A header that the compiler cannot find is looked for in the project, or else tried as empty. */
#include "check/languages/c/build/build.h"

#include "base/system/output.h"
#include "base/system/paths.h"
#include "base/system/process.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_FOLDERS = 4000 };

static const char *missing_header(const char *errors)
{
    const char *end = strstr(errors, "' file not found");
    const char *start = end ? memrchr(errors, '\'', (size_t)(end - errors)) : NULL;
    if (start)
        return kept("%.*s", (int)(end - start - 1), start + 1);
    start = strstr(errors, " fatal error: ");
    end = start ? strstr(start, ": No such file") : NULL;
    start = end ? start + strlen(" fatal error: ") : NULL;
    return start ? kept("%.*s", (int)(end - start), start) : NULL;
}

static bool holds(const char *folder, const char *name)
{
    return access(path_from(folder, name), F_OK) == 0;
}

static const char *project_root(const char *folder)
{
    Words marks = words_of(".git LICENSE LICENSE.txt LICENSE.md COPYING configure.ac");
    for (; folder && parent_folder(folder); folder = parent_folder(folder))
        EACH_WORD (mark, &marks)
            if (holds(folder, mark))
                return folder;
    return NULL;
}

/* A project may have a header for each system and processor, which only their folders' names tell apart. */
static int fitness_of(const char *folder, const Target *target)
{
    int fitness = 0;
    Words names = words_split(folder, "/");
    EACH_WORD (name, &names) {
        for (char *at = name; *at; at++)
            *at = (char)tolower((uint8_t)*at);
        if ((target && target_named(name) == target) ||
            fits_pattern(name, "*linux* *unix* *posix* gnu"))
            fitness += 2;
        else if (is_listed(name, "generic common portable default x86"))
            fitness += 1;
        else if (fits_pattern(
                     name,
                     "win win32* win64* windows* msvc* mingw* cygwin dos darwin mac macos* osx ios "
                     "android *bsd solaris sunos aix haiku plan9 vms arm* aarch64 i?86 mips* ppc* "
                     "powerpc* riscv* s390* sparc* avr* x32 x86_64 amd64"))
            fitness -= 4;
    }
    return fitness;
}

/* A source that is itself another platform's wants that one's headers. */
static bool is_better_folder(const char *folder, const char *best, const char *home,
                             size_t root_length, const Target *target)
{
    int difference =
        fitness_of(folder + root_length, target) - fitness_of(best + root_length, target);
    bool is_home_foreign = strlen(home) > root_length && fitness_of(home + root_length, target) < 0;
    if (difference && !is_home_foreign)
        return difference > 0;
    return closeness(folder, home) > closeness(best, home);
}

/* Of the folders that hold it, one for this platform, then the nearest to `home`, then the least deep. */
static const char *search_project(const char *root, const char *home, const char *name,
                                  const Target *target)
{
    const char *best = NULL;
    Words folders = WORDS(root);
    for (size_t i = 0; i < smaller(folders.count, MOST_FOLDERS); i++) {
        const char *folder = folders.list[i];
        if (holds(folder, name) &&
            (!best || is_better_folder(folder, best, home, strlen(root), target)))
            best = folder;
        Words entries = {0};
        words_add_folder(&entries, folder, "");
        EACH_WORD (entry, &entries)
            if (is_folder(entry, false))
                ADD_WORDS(&folders, entry);
    }
    return best;
}

/* Outside a project, a folder above may be anyone's, as /tmp is. */
static bool is_owners_alone(const char *folder, const char *home)
{
    struct stat above;
    struct stat own;
    return parent_folder(folder) && stat(folder, &above) == 0 && stat(home, &own) == 0 &&
           above.st_uid == own.st_uid && !(above.st_mode & S_IWOTH);
}

static const char *folder_with(const char *home, const char *name, const Target *target)
{
    const char *root = project_root(home);
    for (const char *folder = home; folder == home || root || is_owners_alone(folder, home);
         folder = parent_folder(folder)) {
        /* A bare name such as util.h may well be another project's. */
        if ((root || folder == home || strchr(name, '/')) && holds(folder, name))
            return folder;
        if (holds(path_from(folder, "include"), name))
            return path_from(folder, "include");
        if (!parent_folder(folder) || (root && strcmp(folder, root) == 0))
            break;
    }
    /* A config.h further away is mostly another platform's. */
    return root && strcmp(name, "config.h") != 0 ? search_project(root, home, name, target) : NULL;
}

/* One for each Sources, since a file may be opened again. It is deep enough that a name such as
 * ../../config.h stays inside. */
static const char *folder_of_empty_headers(const Sources *sources)
{
    return temporary_path(kept("empty-%p/1/2/3/4", (const void *)sources));
}

static bool make_empty(const Sources *sources, const char *name)
{
    char *path = kept("%s/%s", folder_of_empty_headers(sources), name);
    if (name[0] == '/' || count_mentions(name, "..") > 4 || access(path, F_OK) == 0)
        return false;
    for (char *slash = path + strlen(temporary_path("")); (slash = strchr(slash + 1, '/'));)
        make_folder(kept("%.*s", (int)(slash - path), path));
    return write_file(path, "", 0);
}

bool supply_header(Build *b, size_t source)
{
    Sources *sources = b->sources;
    const char *name = missing_header(b->errors);
    /* One such as <vector> means that this is C++, or a later C++. */
    if (!name || !strchr(name, '.') ||
        (has_ending(name, ".hpp .hh .HPP") && !flags_say_cpp(&sources->flags, source)))
        return false;
    const char *folder =
        folder_with(real_folder(sources->flags.sources.list[source]), name, sources->flags.target);
    /* After the system's folders, so that a libc's own <string.h> does not take their place. */
    const char *flag = kept("-idirafter%s", folder ? folder : folder_of_empty_headers(sources));
    bool known = words_contain(&sources->flags.compiling, flag);
    if (folder ? known : !make_empty(sources, name))
        return false;
    words_add_once(&sources->flags.compiling, flag);
    if (folder) {
        sources->found_headers = true;
        words_add(&sources->remarks, "%s was found in %s", name,
                  is_same_file(folder, ".") ? "." : short_path(folder));
    } else {
        /* The empty header serves every source from now on. */
        for (size_t i = 0; i < sources->given_sources; i++)
            sources->prunings[i].lacks_header = true;
        ADD_WORDS(&sources->empty_headers, name);
        words_add(&sources->remarks, "%s is missing, and was taken as empty", name);
    }
    return true;
}
