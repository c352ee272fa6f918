/* Headers that -include forces into a source. */
#include "check/languages/c/database/database.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

/* clang reads a .gch or .pch that lies beside such a header, and stops if another compiler made it, or
 * other flags did. So a header that only includes it takes its place. */
static bool is_precompiled(const char *header)
{
    return access(kept("%s.gch", header), F_OK) == 0 || access(kept("%s.pch", header), F_OK) == 0;
}

/* CMake's precompiled header includes the project's by their whole paths. This is a copy that includes
 * those of the present tree, or NULL if it includes nothing from the old place. */
static const char *moved_text(const char *header, Move move)
{
    Buffer file = {0};
    read_regular_file(&file, header);
    const char *text = buffer_keep(&file);
    const char *old = kept("#include \"%s", move.from);
    return strstr(text, old) ? replaced(text, old, kept("#include \"%s", move.to)) : NULL;
}

void replace_forced_headers(Words *flags, Move move)
{
    char **words = flags->list;
    for (size_t i = 1; i < flags->count; i++) {
        if (strcmp(words[i - 1], "-include") != 0)
            continue;
        const char *text = move.from ? moved_text(words[i], move) : NULL;
        if (!text && is_precompiled(words[i]))
            text = kept("#include \"%s\"\n", path_from(NULL, words[i]));
        if (!text)
            continue;
        const char *name = kept("forced-%016" PRIx64 ".h", fingerprint(text, strlen(text)));
        words[i] = kept("%s", write_temporary(name, text));
    }
}
