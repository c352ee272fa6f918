/* Headers that -include forces into a source. */
#ifndef CHECK_SUBJECT_FORCED_HEADERS_H
#define CHECK_SUBJECT_FORCED_HEADERS_H

#include "base/words.h"

/* clang reads a .gch or .pch that lies beside such a header, and stops if another compiler made it, or
 * other flags did. This puts a header that only includes it in its place. */
void avoid_precompiled_headers(Words *flags);

#endif
