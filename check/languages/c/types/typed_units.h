/* Which parts of a file's debug information tell types, and why the others do not. */
#ifndef CHECK_LANGUAGES_C_TYPES_TYPED_UNITS_H
#define CHECK_LANGUAGES_C_TYPES_TYPED_UNITS_H

#include "check/elf/debug_file.h"

/* NULL if it has them. */
const char *why_unit_has_no_types(DebugUnit *unit);

#endif
