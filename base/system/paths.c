#include "base/system/paths.h"

#include "base/words.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *as_operand(const char *path)
{
    return kept("%s%s", path[0] == '-' || path[0] == '@' || !strchr(path, '/') ? "./" : "", path);
}

static const char *without_dots(const char *path)
{
    while (path[0] == '.' && path[1] == '/')
        path += 1 + strspn(path + 1, "/");
    return path;
}

const char *path_from(const char *folder, const char *path)
{
    char current[PATH_MAX];
    if (!folder)
        folder = getcwd(current, sizeof current) ? current : ".";
    if (path[0] == '/')
        return kept("%s", path);
    return kept("%s/%s", strcmp(folder, "/") == 0 ? "" : folder, without_dots(path));
}

const char *path_below(const char *folder, const char *path)
{
    if (path[0] == '/')
        return path;
    size_t length = strlen(folder);
    while (length && folder[length - 1] == '/')
        length--;
    const char *joined = without_dots(kept("%.*s/%s", (int)length, folder, without_dots(path)));
    return joined[0] == '-' || !*joined ? kept("./%s", joined) : joined;
}

const char *relative_path(const char *folder, const char *path)
{
    const char *ups = "";
    while (!starts_with(kept("%s/", path), path_from(folder, ""))) {
        const char *parent = parent_folder(folder);
        if (!parent)
            return path;
        folder = parent;
        ups = kept("../%s", ups);
    }
    const char *rest = path + strlen(folder);
    const char *relative = kept("%s%s", ups, rest + (*rest == '/'));
    return *relative ? relative : ".";
}

const char *short_path(const char *path)
{
    const char *folder = path_from(NULL, "");
    return without_dots(path + (starts_with(path, folder) ? strlen(folder) : 0));
}

const char *parent_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash || strcmp(path, "/") == 0)
        return NULL;
    return kept("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *real_path(const char *path)
{
    char *real = realpath(path, NULL);
    return real ? keep(real) : NULL;
}

const char *real_folder(const char *path)
{
    const char *folder = parent_folder(path_from(NULL, path));
    const char *real = real_path(folder);
    return real ? real : folder;
}

size_t closeness(const char *a, const char *b)
{
    size_t common = 0;
    while (a[common] && a[common] == b[common])
        common++;
    return common;
}

bool fits_pattern(const char *name, const char *patterns)
{
    char *copy = format("%s", patterns);
    bool fits = false;
    for (char *rest = copy; rest && !fits;)
        fits = fnmatch(strsep(&rest, " "), name, 0) == 0;
    free(copy);
    return fits;
}

bool is_folder(const char *path, bool through_links)
{
    struct stat status;
    return (through_links ? stat : lstat)(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}
