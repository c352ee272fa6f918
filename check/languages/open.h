/* From what the user names to a search that is ready to be checked. */
#ifndef CHECK_LANGUAGES_OPEN_H
#define CHECK_LANGUAGES_OPEN_H

#include "check/binding/front.h"

/* Finds the function and how to call it. If it cannot, it refuses the task with a next step. */
bool open_search(const Spec *told, Search *search);

/* Each of kmpcheck's own, the oracle first. */
const Search *open_builtins(size_t *count);

#endif
