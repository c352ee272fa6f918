/* What a shared library needs before it can be loaded, and what it exports. */
#ifndef CHECK_LANGUAGES_C_BUILD_LIBRARY_H
#define CHECK_LANGUAGES_C_BUILD_LIBRARY_H

#include "check/elf/symbols.h"
#include "check/spec/spec.h"

/* What ldd -r prints: the libraries that it needs, and the symbols that none of them has. */
const char *list_needs(const char *library);

/* The file of a library that is named as the loader knows it, or NULL. */
const char *library_file(const char *library);

/* The value for LD_PRELOAD, or NULL if it needs none. Refuses the task if it cannot be given one. */
const char *library_preload(const char *library);

/* The same for a build of a source that needs this runtime. */
const char *preload_for(const char *runtime, const char *library);

/* Whether a build without ASan needs its runtime all the same, for an object that the user gave. */
bool has_sanitized_parts(const char *library);

/* For code without types: the function that --symbol names in either form, or else the only one. For a
 * stream, the part before "_open". Its written name has no parameters.
 * Otherwise it refuses, and lists the choices. */
bool choose_export(const Spec *told, const char *path, bool is_library, Symbol *chosen);

/* A line for each, but only for the first few if there are many. */
const char *listed_choices(Words choices);

#endif
