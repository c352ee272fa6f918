/* The code that is compiled after a subject in order to call it. */
#ifndef CHECK_LANGUAGES_C_ENTRY_H
#define CHECK_LANGUAGES_C_ENTRY_H

#include "check/spec/call.h"

/* A function of this name and result, with the parameters of --call. `body` may use those. */
const char *entry_point(bool cpp, size_t unit, const char *result, const char *name,
                        const char *more_parameters, const char *body);

/* What comes between a subject and entry points that need these headers. It declares the types
 * kmpcheck_size, kmpcheck_index and kmpcheck_listener. */
const char *entry_prelude(bool cpp, unsigned headers);

/* With its prelude, a function whose debug information has the type of the call's result. `written` is
 * the call as that is to make it. */
const char *entry_probe(bool cpp, const Call *call, const char *written);

#define START_PARAMETER ", kmpcheck_size from"

/* That of text and pattern. */
const char *argument_type(bool cpp, size_t unit);

#endif
