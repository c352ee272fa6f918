/* The code that is compiled after a subject in order to call it. */
#ifndef CHECK_LANGUAGES_C_ENTRY_H
#define CHECK_LANGUAGES_C_ENTRY_H

#include "base/basics.h"

/* A function of this name and result, with the parameters of --call. `body` may use those. */
const char *entry_point(bool cpp, size_t unit, const char *result, const char *name,
                        const char *more_parameters, const char *body);

/* What comes between a subject and entry points that make this call. It declares the types
 * kmpcheck_size, kmpcheck_index and kmpcheck_listener. */
const char *entry_prelude(bool cpp, const char *call);

/* With its prelude, a function whose debug information has the type of the call's result. */
const char *entry_probe(bool cpp, const char *call);

#define START_PARAMETER ", kmpcheck_size from"

/* Whether a call, in any language, uses `from`. */
bool takes_start(const char *call);

/* That of text and pattern. */
const char *argument_type(bool cpp, size_t unit);

#endif
