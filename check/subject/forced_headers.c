#include "check/subject/forced_headers.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_precompiled(const char *header)
{
    return access(kept("%s.gch", header), F_OK) == 0 || access(kept("%s.pch", header), F_OK) == 0;
}

static const char *write_includer(const char *header)
{
    const char *path = path_from(NULL, header);
    const char *name = kept("forced-%016" PRIx64 ".h", fingerprint(path, strlen(path)));
    return write_temporary(name, kept("#include \"%s\"\n", path));
}

void avoid_precompiled_headers(Words *flags)
{
    char **words = words_list(flags);
    for (size_t i = 1; i < words_count(flags); i++) {
        if (strcmp(words[i - 1], "-include") != 0 || !is_precompiled(words[i]))
            continue;
        const char *includer = write_includer(words[i]);
        free(words[i]);
        words[i] = format("%s", includer);
    }
}
