/* A template has types only once it is used, so it is given arguments until some compile. */
#ifndef CHECK_LANGUAGES_C_TEMPLATES_H
#define CHECK_LANGUAGES_C_TEMPLATES_H

#include "check/languages/c/build/sources.h"

/* With types from the words of its declaration. `guess` chooses among those that are open. */
Function with_guessed_types(const Function *template, size_t guess, size_t unit);

/* False if no guess compiles. */
bool instantiate(Sources *sources, const Function *template, unsigned declared, Function *instance);

#endif
