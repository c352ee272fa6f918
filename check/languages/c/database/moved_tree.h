/* A database holds whole paths, which go stale when its project is moved, copied or mounted elsewhere. */
#ifndef CHECK_LANGUAGES_C_DATABASE_MOVED_TREE_H
#define CHECK_LANGUAGES_C_DATABASE_MOVED_TREE_H

#include "base/words.h"

/* Two folders, each with a slash at its end. All zeros is no move. */
typedef struct {
    const char *from, *to;
} Move;

/* From where these files came to `tree`, a real path. No move if one of them was recorded in the tree
 * and is still there, or if the tree holds none of them. */
Move find_move(const Words *recorded_files, const char *tree);

/* Where a whole path leads after the move. */
const char *moved_path(Move move, const char *path);

#endif
