#include "check/bundle.h"

#include "base/system/process.h"

#include <string.h>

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
