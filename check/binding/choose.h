/* Which of a file's functions is the search. Types and names decide, and never a call: the one that
 * answers best need not be the one that is meant. */
#ifndef CHECK_BINDING_CHOOSE_H
#define CHECK_BINDING_CHOOSE_H

#include "check/binding/binding.h"

/* Those of this name, or all for NULL. A method comes joined with a constructor. */
Functions functions_named(const Functions *all, const char *wanted);

/* Those that are likeliest to be the search; none if no function can be one. With `are_wanted`, the user
 * has named them, so any can. */
Functions likeliest_searches(const Functions *functions, bool are_wanted, const Spec *told);

size_t count_named(const Functions *functions, const char *name);

#endif
