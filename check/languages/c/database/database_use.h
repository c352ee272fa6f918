/* Gives sources the flags of their entries in a database, and says where that falls short. */
#ifndef CHECK_LANGUAGES_C_DATABASE_DATABASE_USE_H
#define CHECK_LANGUAGES_C_DATABASE_DATABASE_USE_H

#include "check/languages/c/build/compiler.h"
#include "check/languages/c/build/flags.h"
#include "check/languages/c/database/database.h"

/* In this order, since the language decides which compiler is given the flags. */
void take_recorded_language(const Database *database, Flags *flags);
void take_recorded_flags(const Database *database, const Compiler *compiler, Flags *flags);

/* Adds those of an entry's flags that bear on meaning and that the compiler accepts. */
void entry_flags(const Entry *entry, const Compiler *compiler, Words *flags);

/* Gives each -include a header that this build can read, where its own is stale or precompiled. */
void replace_forced_headers(Words *flags, Move move);

/* Says how the build of each source differs from what was recorded, unless that has been said. */
void remark_on_database(const Database *database, const Flags *flags, Words *remarks);

#endif
