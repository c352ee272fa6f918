/* The steps from a file to a function that can be loaded: building, its runtime, and its name. */
#ifndef CHECK_SUBJECT_PREPARE_H
#define CHECK_SUBJECT_PREPARE_H

#include "check/subject/compiler.h"
#include "check/subject/flags.h"
#include "oracle/subject.h"

#define SANITIZER_FLAGS "-fsanitize=address,undefined -fno-sanitize-recover=all"

typedef struct Sources {
    Compiler compiler;
    Flags flags; /* the user's, and any that the sources turned out to need */
} Sources;

/* A path that no program takes for an option, or looks for elsewhere. */
char *as_operand(const char *path);

/* Sets the subject's library and preload, and returns the path of the subject's own object file. */
char *build_sanitized(Subject *subject);

/* Each returns the path of the shared object. The first gives NULL if it cannot be built. */
char *build_counting(const Subject *subject);
char *build_instrumented(const Subject *subject, const Compiler *compiler, const char *flags);

/* The value for LD_PRELOAD, or NULL if it needs none. Dies if it cannot be given one. */
char *library_preload(const char *library);

/* The same for code that is known to need this runtime. */
char *preload_of(const char *runtime, bool cpp);

/* `wanted` is either form of the name, or NULL for the only function. Sets the subject's two
 * names, for a stream to the part before "_open", or dies listing the choices. */
void choose_symbol(Subject *subject, const char *path, const char *wanted);

#endif
