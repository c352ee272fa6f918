/* Headers that -include forces into a source. */
#ifndef CHECK_LANGUAGES_C_DATABASE_FORCED_HEADERS_H
#define CHECK_LANGUAGES_C_DATABASE_FORCED_HEADERS_H

#include "check/languages/c/database/moved_tree.h"

/* clang reads a .gch or .pch that lies beside such a header, and stops if another compiler made it, or
 * other flags did. This puts a header that only includes it in its place. */
void avoid_precompiled_headers(Words *flags);

/* CMake's precompiled header includes the project's by their whole paths. This puts a copy in its place
 * that includes those of the present tree. */
void move_forced_headers(Words *flags, Move move);

#endif
