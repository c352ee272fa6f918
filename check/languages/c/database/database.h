/* A project's compile_commands.json: its sources, and the command of each. */
#ifndef CHECK_LANGUAGES_C_DATABASE_DATABASE_H
#define CHECK_LANGUAGES_C_DATABASE_DATABASE_H

#include "check/languages/c/build/compiler.h"
#include "check/languages/c/build/flags.h"
#include "check/languages/c/database/recorded.h"
#include "oracle/vectors/json_text.h"

typedef struct {
    const char *file; /* a real path */
    Origin origin;
    const cJSON *command; /* a string, or a list of them */
    size_t closeness;     /* to the subject */
    size_t position;      /* in the database */
} Entry;

typedef struct {
    const char *path; /* NULL if it lists no source that exists */
    Entry *list; /* the subject's own first, then the nearest; those of one file are together */
    size_t count, capacity;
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

/* In this order, since the language and the target decide which compiler is given the flags. */
void take_recorded_language(const Database *database, Flags *flags);
const Target *recorded_target(const Database *database, const Flags *flags); /* or NULL */
void take_recorded_flags(const Database *database, const Compiler *compiler, Flags *flags);

/* Adds those of an entry's flags that bear on meaning and that the compiler accepts. */
void entry_flags(const Entry *entry, const Compiler *compiler, Words *flags);

/* Gives each -include a header that this build can read, where its own is stale or precompiled. */
void replace_forced_headers(Words *flags, Move move);

/* Says how the build of each source differs from what was recorded, unless that has been said. */
void remark_on_database(const Database *database, const Flags *flags, Words *remarks);

#endif
