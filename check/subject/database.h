/* A project's compile_commands.json: its sources, and the flags of each. */
#ifndef CHECK_SUBJECT_DATABASE_H
#define CHECK_SUBJECT_DATABASE_H

#include "check/subject/flags.h"

#include <cjson/cJSON.h>

typedef struct {
    const char *file, *folder; /* whole paths */
    const cJSON *command;      /* a string, or a list of them */
    size_t closeness;          /* to the subject */
} Entry;

typedef struct {
    const char *path; /* NULL if there is none */
    cJSON *json;
    Entry *entries; /* the subject's own first, then the nearest */
    size_t count;
    bool lists_subject;
} Database;

/* Looks in the subject's folder and those above it, and in a build/ in each. One that cannot be read
 * is passed over with a remark. */
Database database_find(const char *subject, Words *remarks);
void database_free(Database *database);

/* Adds those of its flags that change what the code means. The others may write files, load plug-ins
 * or suit only another compiler. */
void entry_flags(const Entry *entry, Words *flags);
bool entry_is_cpp(const Entry *entry);

#endif
