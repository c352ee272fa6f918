#include "check/languages/c/database/forced_headers.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/languages/c/database/command_line.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_precompiled(const char *header)
{
    return access(kept("%s.gch", header), F_OK) == 0 || access(kept("%s.pch", header), F_OK) == 0;
}

static void replace_header(char **header, const char *text)
{
    const char *name = kept("forced-%016" PRIx64 ".h", fingerprint(text, strlen(text)));
    *header = kept("%s", write_temporary(name, text));
}

void avoid_precompiled_headers(Words *flags)
{
    char **words = flags->list;
    for (size_t i = 1; i < flags->count; i++)
        if (strcmp(words[i - 1], "-include") == 0 && is_precompiled(words[i]))
            replace_header(&words[i], kept("#include \"%s\"\n", path_from(NULL, words[i])));
}

/* NULL if it includes nothing from the old place. */
static const char *moved_text(const char *header, Move move)
{
    Buffer file = {0};
    read_regular_file(&file, header);
    const char *text = buffer_keep(&file);
    const char *old = kept("#include \"%s", move.from);
    if (!strstr(text, old))
        return NULL;
    Buffer moved = {0};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        buffer_print(&moved, "%.*s#include \"%s", (int)(at - text), text, move.to);
    buffer_print(&moved, "%s", text);
    return buffer_keep(&moved);
}

void move_forced_headers(Words *flags, Move move)
{
    char **words = flags->list;
    for (size_t i = 1; move.from && i < flags->count; i++) {
        const char *text =
            strcmp(words[i - 1], "-include") == 0 ? moved_text(words[i], move) : NULL;
        if (text)
            replace_header(&words[i], text);
    }
}
