#include "check/bundle.h"

#include "base/system/process.h"

#include <string.h>
#include <unistd.h>

char *unbundle(const char *name)
{
    const Bundled *file = bundle;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    if (!file->name)
        refuse("this program was built without %s", name);
    char *path = temporary_path(name);
    require_written(path, file->start, (size_t)(file->end - file->start));
    return path;
}

const char *unbundle_sources(void)
{
    const char *folder = temporary_path("kmpcheck");
    if (access(folder, F_OK) == 0)
        return folder;
    for (const Bundled *file = bundled_sources; file->name; file++) {
        const char *path = kept("%s/%s", folder, file->name);
        for (const char *at = path + strlen(folder); at; at = strchr(at + 1, '/'))
            make_folder(kept("%.*s", (int)(at - path), path));
        require_written(path, file->start, (size_t)(file->end - file->start));
    }
    return folder;
}
