/* The code that makes a call and hands its answer over in a form that the judge knows. */
#ifndef CHECK_LANGUAGES_C_ADAPTER_H
#define CHECK_LANGUAGES_C_ADAPTER_H

#include "check/binding/candidate.h"

/* A function of this name, and of the type that the candidate's claims say, which makes the call. */
const char *adapter_entry(bool cpp, const char *name, const Candidate *candidate, const char *call);

/* A library's functions are used without their header, each through a slot of a table that the loader
 * fills. The first is an expression for one of them, or NULL if its types cannot be declared. */
const char *imported(const Function *function, size_t slot);
const char *import_declarations(const Functions *imports);

/* The user's expression with each of the library's functions so replaced, or NULL. Adds them to
 * `imports`. */
const char *with_imports(const char *expression, const Functions *library, Functions *imports);

#endif
