#include "check/bundle.h"

#include "base/system/process.h"

#include <string.h>

char *unbundle(const char *name)
{
    const Bundled *file = bundle;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    char *path = temporary_path(name);
    if (!file->name || !write_file(path, file->start, (size_t)(file->end - file->start)))
        die("cannot write %s: %s", path, last_error());
    return path;
}
