/* A project's compile_commands.json: its sources, and the command of each. */
#ifndef CHECK_LANGUAGES_C_DATABASE_DATABASE_H
#define CHECK_LANGUAGES_C_DATABASE_DATABASE_H

#include "check/languages/c/database/recorded.h"

#include <cjson/cJSON.h>

typedef struct {
    const char *file; /* a real path */
    Origin origin;
    const cJSON *command; /* a string, or a list of them */
    size_t closeness;     /* to the subject */
    size_t position;      /* in the database */
} Entry;

typedef struct {
    const char *path; /* NULL if it lists no source that exists */
    Entry *entries; /* the subject's own first, then the nearest; those of one file are together */
    size_t count;
    bool lists_subject;
} Database;

/* Looks in the subject's folder and those above it, and in a build/ in each. Remarks on one that
 * cannot be read, and on the nearest if none lists the subject. */
Database database_find(const char *subject, Words *remarks);

/* `path` is where the text lies, in the project whose top folder is `tree`. False if it is no list of
 * compile commands. The database lasts as long as the task. */
bool database_parse(Database *database, const char *text, const char *path, const char *tree,
                    const char *subject);

Recorded entry_read(const Entry *entry);

#endif
