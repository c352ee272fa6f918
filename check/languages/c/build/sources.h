/* How a search in C or C++ is built, and the builds that are made of it. Each function here that gives
 * false or NULL has refused the task, unless it says otherwise. */
#ifndef CHECK_LANGUAGES_C_BUILD_SOURCES_H
#define CHECK_LANGUAGES_C_BUILD_SOURCES_H

#include "check/languages/c/database/database.h"
#include "check/languages/c/types/outline.h"
#include "check/languages/c/types/types.h"
#include "check/languages/sketch.h"
#include "check/spec/spec.h"
#include "check/supervise/runner.h"

/* What ldd -r prints: the libraries that it needs, and the symbols that none of them has. Here and below,
 * the compiler may be NULL for a library of this machine's. */
const char *list_needs(const Compiler *compiler, const char *library);

/* The file of a library that is named as the loader knows it, or NULL. */
const char *library_file(const char *library);

/* The value for LD_PRELOAD, or NULL if it needs none. Refuses the task if it cannot be given one. */
const char *library_preload(const Compiler *compiler, const char *library);

/* The same for a build of a source that needs this runtime. */
const char *preload_for(const Compiler *compiler, const char *runtime, const char *library);

/* Whether a build without ASan needs its runtime all the same, for an object that the user gave. */
bool has_sanitized_parts(const Compiler *compiler, const char *library);
bool needs_asan(const Compiler *compiler, const char *library);

/* For code without types: the function that --symbol names in either form, or else the only one. For a
 * stream, the part before "_open". Its written name has no parameters.
 * Otherwise it refuses, and lists the choices. */
bool choose_export(const Spec *told, const char *path, bool is_library, Symbol *chosen);

/* The definitions that a source's text suggests, but for those behind #if 0. */
Functions sketch_native(const char *text);

/* A line of the preprocessor's with the lines that continue it, and any other token as it is. */
Token with_continuation(Token token);

/* The #if lines that a line of the text stands behind. */
typedef struct {
    const char *words;    /* from the innermost outwards, or NULL if there is none */
    Words conditions;     /* each of those, from the outermost */
    Words flags;          /* that may meet them all */
    const Target *target; /* another one, whose macro they name; or NULL */
    bool is_never_met;
} Guard;

Guard guard_of_line(const char *text, size_t line, const Target *target);

/* What to give so that they hold, such as "--target aarch64". */
const char *advice_for(const Guard *guard);

/* A line for each, but only for the first few if there are many. */
const char *listed_choices(Words choices);

typedef struct {
    bool active;
    bool lacks_header;  /* one was taken as empty */
    bool is_further;    /* it is not the subject, so none of its functions is the search */
    const char *needed; /* the --symbol or --call; for NULL, any own function may be */
    Words places;       /* FILE:LINE of each error */
    const char *first_error;

    /* What was left out the last time. */
    Words macros; /* such as EXPORT_SYMBOL(strstr), with no definition to expand it */
    size_t declarations, directives;
} Pruning;

/* FILE:LINE of a line such as "util.h:3:14: error: ...", given where its " error" is; or NULL. */
const char *place_of_error(const char *errors, const char *end);

void pruning_add_errors(Pruning *pruning, const char *errors);
void prune(Pruning *pruning, char *text, const char *subject);

/* The build under MemorySanitizer. */
typedef struct {
    const char *adapter;  /* that it has; NULL until it has been tried */
    const char *obstacle; /* why there is none, or NULL */
    const char *library, *worker;
} Tracking;

typedef struct {
    Builder builder;
    Compiler compiler;
    Flags flags; /* the user's, and any that the sources turned out to need */
    Database database;
    bool is_emulated;           /* on this machine's own target, for --cpu */
    bool overrides_database;    /* in its target */
    uint64_t allowed;           /* the checks that are turned off where they could only trap */
    const char *inlines;        /* declarations that give C's inline functions a body to call */
    const char *adapter;        /* compiled after the subject, in the same unit */
    const char *shared_adapter; /* one for the easy calls of many functions, or NULL */
    const char *root;           /* the search's symbol, if it may be called without that */
    bool may_repeat;            /* two files may define one symbol through no fault of the user's */
    bool found_headers;         /* some were found outside the include path */
    Pruning *prunings;          /* one for each source that the user gave */
    size_t given_sources;
    Words handlers;      /* the functions that it declares, and that only report */
    Words empty_headers; /* the missing ones, by the names that they are included by */
    const char
        *first_folder; /* the temporary one in which it was opened, perhaps by another process */
    Words remarks;     /* what was assumed to make it build */

    /* Of the last build under the sanitizers. */
    const char *library, *preload;
    const char *counting; /* the build that counts its work, once there is one */
    const char *traced, *emulated;
    const char *built_adapter, *counted_adapter, *traced_adapter,
        *emulated_adapter; /* which those have */
    Tracking tracking;
    bool has_stand_ins;
    const char *missing_handlers;
} Sources;

/* They last as long as the task. */
Sources *sources_open(const Spec *told);

/* For its target, and the subject's language. */
void choose_compiler(Sources *sources);

/* Whether a value of --cpu is for qemu. */
bool names_a_model(const char *cpu);

/* With its macros and includes left in. "" if it cannot be read; that refuses nothing. */
const char *preprocess_source(Sources *sources, size_t source);

typedef struct {
    Functions functions;
    Type probed; /* the result of the call */
    const char *object;
    const char *renamed; /* what a macro makes of the wanted name, or NULL */
} Survey;

/* Compiles the subject to learn its functions: those named `wanted`, or all for NULL. With the user's
 * expression, it learns those that that uses. */
bool survey_source(Sources *sources, const char *wanted, const char *expression, Survey *survey);

/* After that, whether this call compiles too. It refuses nothing. */
bool survey_another_call(Sources *sources, const Call *call, Survey *survey);

/* With a shared adapter, this is made only once. */
bool build_sanitized(Sources *sources);

/* The flags that it turned out to need, as far as the user could give them after --. */
Words guessed_flags(const Sources *sources, const Words *given);

/* These give a program that build; one with fewer sanitizers; one for calls in threads; what a report says of them;
 * and one under MemorySanitizer. */
void use_sanitized(const Sources *sources, Program *program);
bool build_for_emulator(Sources *sources, const Compiler *compiler, Program *program);
bool build_threaded(Sources *sources, Program *program);
void describe_build(const Sources *sources, Program *program);
bool build_tracking(Sources *sources, Program *program);

/* For a library: a shared object of this text alone, which needs these headers. */
const char *build_adapter(const Target *target, const char *text, bool cpp, unsigned headers,
                          const Functions *imports);
Compiler adapter_compiler(const Target *target, bool cpp, unsigned headers,
                          const Functions *imports);
const char *adapter_dialect(unsigned headers); /* of C++ */

#endif
