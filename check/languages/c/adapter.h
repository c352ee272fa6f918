/* The code that makes a call and hands its answer over in a form that the judge knows. */
#ifndef CHECK_LANGUAGES_C_ADAPTER_H
#define CHECK_LANGUAGES_C_ADAPTER_H

#include "check/binding/binding.h"

/* A function of this name and of the type that the claims say. */
const char *adapter_entry(bool cpp, const char *name, const Claims *claims, const Binding *binding);

/* For a library, what lets `call` use its functions without their header. The call's new form goes
 * to `rewritten`. NULL if a type cannot be declared. */
const char *library_declarations(const Functions *functions, const char *call,
                                 const char **rewritten);

#endif
