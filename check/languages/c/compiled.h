/* A search in C or C++, as a source or in a library. */
#ifndef CHECK_LANGUAGES_C_COMPILED_H
#define CHECK_LANGUAGES_C_COMPILED_H

#include "check/binding/binding.h"
#include "check/languages/open.h"

/* Fills in a subject that has its kind, name and the user's claims, and its sources or library.
 * Dies if it cannot. */
void bind_compiled(Subject *subject, const Spec *settings);

/* Those of libc's and GLib's that take (text, pattern). */
#define STRING_SEARCHES "strstr strcasestr strrstr g_strrstr wcsstr wcswcs"

/* What is known of the search before it is run. */
typedef struct {
    const char *name;   /* of its function */
    const char *linked; /* if it can be called without an adapter */
    const char *signature;
    Functions functions; /* of a library, those that the calls use */
    bool cpp;
    bool has_types;
    bool is_ordered; /* by --shape or by libc's very name, so that its bindings are beyond doubt */
    Bindings bindings;
} Plan;

/* Builds the plan's calls, and takes the one that fits. */
void follow_plan(Subject *subject, const Spec *settings, const Plan *plan);

#endif
