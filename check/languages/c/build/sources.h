/* How a subject in C or C++ is built, and the builds that are made of it. */
#ifndef CHECK_LANGUAGES_C_BUILD_SOURCES_H
#define CHECK_LANGUAGES_C_BUILD_SOURCES_H

#include "check/languages/c/build/compiler.h"
#include "check/languages/c/build/prune.h"
#include "check/languages/c/database/database_use.h"
#include "check/languages/c/types/outline.h"
#include "oracle/subject.h"

#define SANITIZERS "-fsanitize=address,undefined"
#define HALTING_SANITIZERS SANITIZERS " -fno-sanitize-recover=all"

typedef struct Sources {
    Compiler compiler;
    Flags flags; /* the user's, and any that the sources turned out to need */
    Database database;
    const char *inlines; /* declarations that give C's inline functions a body to call */
    const char *adapter; /* compiled after the subject, in the same unit */
    bool may_repeat;     /* two files may define one symbol through no fault of the user's */
    bool found_headers;  /* some were found outside the include path */
    Pruning pruning;
    Words remarks; /* what was assumed to make it build */
} Sources;

Sources *sources_open(const char *name, const Words *given);
void sources_free(Sources *sources);

typedef struct {
    Functions functions;
    const char *object;
} Survey;

/* Compiles the subject to learn its functions: those named `wanted`, or all for NULL. With a call,
 * it learns those that the call uses, and the type of its result. Dies if it does not compile. */
Survey survey_source(Sources *sources, const char *wanted, const char *call);

/* After that, whether this call compiles too. */
bool survey_another_call(Sources *sources, const char *call, Survey *survey);

/* Sets the subject's library and preload; the second, those for calls in threads. */
void build_sanitized(Subject *subject);
void build_threaded(Subject *subject);

/* False if it is no source, was built by clang already, or clang has no runtime. */
bool rebuild_with_clang(Subject *subject);

/* Each returns the path of the shared object. The first two give NULL if it cannot be built. */
char *build_counting(const Subject *subject);
char *build_traced(const Subject *subject);
char *build_instrumented(const Subject *subject, const Compiler *compiler, const char *flags);

/* For a library: a shared object of this text alone, which imports some of the functions. */
const char *build_adapter(const char *text, bool cpp, const Functions *functions);

/* The search ran into a symbol that nothing defines. Names all that it can reach. */
_Noreturn void die_of_missing_code(const Subject *subject);

#endif
