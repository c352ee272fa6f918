/* A database holds whole paths, which go stale when its project is moved, copied or mounted elsewhere. */
#include "check/languages/c/database/recorded.h"

#include "base/system/paths.h"

#include <string.h>
#include <unistd.h>

/* By its text alone, since the folders that it passes through may be gone. */
static const char *without_detours(const char *path)
{
    Buffer plain = {0};
    for (char *rest = kept("%s", path), *part; (part = strsep(&rest, "/"));) {
        const char *last_slash = strrchr(buffer_text(&plain), '/');
        if (strcmp(part, "..") == 0)
            buffer_cut(&plain, last_slash ? (size_t)(last_slash - buffer_text(&plain)) : 0);
        else if (*part && strcmp(part, ".") != 0)
            buffer_print(&plain, "/%s", part);
    }
    return buffer_keep(&plain);
}

/* The longest end of the path that the folder holds, or "". */
static const char *end_held_by(const char *folder, const char *path)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        if (access(kept("%s%s", folder, slash + 1), F_OK) == 0)
            return slash + 1;
    return "";
}

Move find_move(const Words *recorded_files, const char *tree)
{
    const char *to = path_from(tree, "");
    EACH_WORD (recorded, recorded_files) {
        const char *real = real_path(recorded);
        if (real && starts_with(real, to))
            return (Move){0};
    }
    /* The more of a path is found again, the less likely that is to be chance. */
    Move move = {0};
    size_t longest = 0;
    EACH_WORD (recorded, recorded_files) {
        const char *file = without_detours(recorded);
        const char *end = end_held_by(to, file);
        if (strlen(end) > longest) {
            longest = strlen(end);
            move = (Move){kept("%.*s", (int)(end - file), file), to};
        }
    }
    return move;
}

const char *moved_path(Move move, const char *path)
{
    if (!move.from)
        return path;
    /* With a slash, the tree's own folder lies in the tree too. */
    const char *plain = kept("%s/", without_detours(path));
    if (!starts_with(plain, move.from))
        return path;
    return without_detours(kept("%s%s", move.to, plain + strlen(move.from)));
}
