/* A recorded command line as words, with its response files read in. */
#ifndef CHECK_LANGUAGES_C_DATABASE_COMMAND_LINE_H
#define CHECK_LANGUAGES_C_DATABASE_COMMAND_LINE_H

#include "check/languages/c/database/moved_tree.h"

/* Where a command ran. */
typedef struct {
    const char *folder; /* a whole path, as it was recorded */
    Move move;
    bool (*read_file)(Buffer *text, const char *path);
} Origin;

/* The whole path that a path in the command has today. */
const char *origin_path(const Origin *origin, const char *path);

/* Refuses a pipe or a device, which may never end. */
bool read_regular_file(Buffer *text, const char *path);

/* As a shell would, but expanding nothing. */
Words split_command_line(const char *line);

/* Puts the words of each @FILE in its place. One that cannot be read stays as it is. */
Words with_response_files(const Words *words, const Origin *origin);

#endif
