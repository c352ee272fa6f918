/* Which of a file's functions is the search. Types and names decide, and never a call: the one that
 * answers best need not be the one that is meant. */
#ifndef CHECK_BINDING_CHOOSE_H
#define CHECK_BINDING_CHOOSE_H

#include "check/binding/binding.h"

/* A method comes joined with a constructor. NULL if no function has the name or signature that is
 * wanted, or, without one, if none can be a search. Dies if several can. */
const Function *choose_function(const char *file, const Functions *functions, const char *wanted,
                                unsigned declared);

#endif
