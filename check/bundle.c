#include "check/bundle.h"

#include "base/system/process.h"

#include <string.h>

static const Bundled *bundled(const char *name)
{
    const Bundled *file = bundle;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    if (!file->name)
        refuse("this program was built without %s", name);
    return file;
}

const char *bundled_text(const char *name)
{
    const Bundled *file = bundled(name);
    return kept("%.*s", (int)(file->end - file->start), file->start);
}

char *unbundle(const char *name)
{
    const Bundled *file = bundled(name);
    char *path = temporary_path(name);
    require_written(path, file->start, (size_t)(file->end - file->start));
    return path;
}
