/* Paths as text. The results last as long as the task. */
#ifndef BASE_SYSTEM_PATHS_H
#define BASE_SYSTEM_PATHS_H

#include "base/task.h"

/* A path that no program takes for an option, or looks for elsewhere. */
const char *as_operand(const char *path);

/* `path` as seen from `folder`, or from the current one for NULL. */
const char *path_from(const char *folder, const char *path);

/* The same, but as short as the user would write it: the current folder adds nothing. */
const char *path_below(const char *folder, const char *path);

/* From one whole path, which is a folder's, to another. */
const char *relative_path(const char *folder, const char *path);

/* Without the current folder, if it lies below that. */
const char *short_path(const char *path);

/* Of a whole path; NULL for the root. */
const char *parent_folder(const char *path);

/* What follows the last slash. */
const char *file_name(const char *path);

/* With its links followed; NULL if it leads nowhere. */
const char *real_path(const char *path);

/* The folder that a file is named in, with its links followed. */
const char *real_folder(const char *path);

/* How many bytes two whole paths begin with in common. */
size_t closeness(const char *a, const char *b);

/* Whether the name fits one of the blank-separated shell patterns, in which * also fits a slash. */
bool fits_pattern(const char *name, const char *patterns);

/* Through links. Unlike a pipe, it can be read twice. */
bool is_regular_file(const char *path);

bool is_folder(const char *path, bool through_links);

#endif
