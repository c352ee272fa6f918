/* What a shared library needs before it can be loaded, and what it exports. */
#ifndef CHECK_LANGUAGES_C_BUILD_LIBRARY_H
#define CHECK_LANGUAGES_C_BUILD_LIBRARY_H

#include "base/words.h"
#include "oracle/subject.h"

/* What ldd -r prints: the libraries that it needs, and the symbols that none of them has. */
Buffer list_needs(const char *library);

/* The file of a library that is named as the loader knows it, or NULL. The caller frees it. */
char *library_file(const char *library);

/* The value for LD_PRELOAD, or NULL if it needs none. Dies if it cannot be given one. */
char *library_preload(const char *library);

/* The same for a build of a source that needs this runtime. */
char *preload_for(const char *runtime, const char *library);

/* Whether a build without ASan needs its runtime all the same, for an object that the user gave. */
bool has_sanitized_parts(const char *library);

/* For a build of a source that only measures: its preload, which is NULL unless it has such parts. */
char *measuring_preload(const Subject *subject, const char *library);

/* For code without types. `wanted` is either form of the name, or NULL for the only function. Sets the
 * subject's two names, for a stream to the part before "_open", or dies listing the choices. */
void choose_symbol(Subject *subject, const char *path, const char *wanted);

#endif
