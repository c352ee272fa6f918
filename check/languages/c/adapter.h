/* The code that is compiled after a subject: it makes a call, and hands the answer over in a form that
 * the judge knows. */
#ifndef CHECK_LANGUAGES_C_ADAPTER_H
#define CHECK_LANGUAGES_C_ADAPTER_H

#include "check/binding/front.h"

/* A function of this name and result, with the parameters of --call. `body` may use those. */
const char *entry_point(bool cpp, size_t unit, const char *result, const char *name,
                        const char *more_parameters, const char *body);

/* What comes between a subject and entry points that need these headers. It declares the types
 * kmpcheck_size, kmpcheck_index, kmpcheck_long and kmpcheck_listener. */
const char *entry_prelude(bool cpp, unsigned headers);

/* With its prelude, a function whose debug information has the type of the call's result. `written` is
 * the call as that is to make it. */
const char *entry_probe(bool cpp, const Call *call, const char *written);

#define START_PARAMETER ", kmpcheck_size from"

/* That of text and pattern. */
const char *argument_type(bool cpp, size_t unit);

/* A function of this name, and of the type that the candidate's claims say, which makes the call. */
const char *adapter_entry(bool cpp, const char *name, const Candidate *candidate, const char *call);

/* A library's functions are used without their header, each through a slot of a table that the loader
 * fills. The first is an expression for one of them, or NULL if its types cannot be declared. */
const char *imported(const Function *function, size_t slot);
const char *import_declarations(const Functions *imports);
const char *import_definitions(const Functions *imports); /* only those of their types */

/* A stand-alone program looks each up in its `library` instead. */
const char *looked_up(const char *symbol);
const char *with_lookups(const char *call, const Functions *imports);

/* The user's expression with each of the library's functions so replaced, or NULL. Adds them to
 * `imports`. */
const char *with_imports(const char *expression, const Functions *library, Functions *imports);

#endif
