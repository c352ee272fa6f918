/* The functions of an object file or library, from its debug information. */
#ifndef CHECK_LANGUAGES_C_TYPES_DEBUG_INFO_H
#define CHECK_LANGUAGES_C_TYPES_DEBUG_INFO_H

#include "check/spec/signature.h"

#define PROBE_FUNCTION "kmpcheck_probe"
#define PROBE_VARIABLE "kmpcheck_result"

/* None if it has no such information. `wanted` is asked about each one that is not exported, by its name
 * without scopes. `probed` gets what PROBE_VARIABLE points to, if the file has that. Both may be NULL. */
Functions read_functions(const char *path, bool (*wanted)(const char *name, const void *context),
                         const void *context, Type *probed);

/* Why a library's function, or for NULL any of them, has no types although it was built with debug
 * information, as a clause such as "it is written in assembly"; otherwise NULL. */
const char *why_no_types(const char *path, const char *linked);

#endif
