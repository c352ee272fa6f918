/* The rules of .gitignore files. They are read here, since a tree need not be a repository, may hold
 * several, and may lie where git is not installed. */
#ifndef BASE_SYSTEM_IGNORE_H
#define BASE_SYSTEM_IGNORE_H

#include "base/list.h"

typedef struct {
    size_t folder_length; /* of the path that it applies below, with its last slash */
    const char *pattern;
    bool is_negated, is_anchored, is_for_folders;
} IgnoreRule;

/* Those of one path's folders, from the top down. */
typedef LIST_OF(IgnoreRule) IgnoreRules;

void add_ignore_rules(IgnoreRules *rules, size_t folder_length, const char *text);

/* By its own name: the folders above it are not looked at. */
bool is_ignored(const IgnoreRules *rules, const char *path, bool is_a_folder);

#endif
