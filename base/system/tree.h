/* The files that belong to a project. */
#ifndef BASE_SYSTEM_TREE_H
#define BASE_SYSTEM_TREE_H

#include "base/words.h"

/* Adds the regular files below the folder whose names are wanted, in order. It leaves out what is hidden
 * or ignored by git, installed packages, and links to folders. A folder that cannot be read refuses the
 * task. */
bool list_tree(const char *folder, bool (*is_wanted)(const char *name), Words *files);

#endif
