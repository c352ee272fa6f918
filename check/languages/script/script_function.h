/* Which of a script's functions is the search, and the calls that its parameters allow. */
#ifndef CHECK_LANGUAGES_SCRIPT_SCRIPT_FUNCTION_H
#define CHECK_LANGUAGES_SCRIPT_SCRIPT_FUNCTION_H

#include "check/binding/candidate.h"
#include "check/languages/open.h"

enum { MOST_PARAMETERS = 5, MOST_CALLS = 8 };

typedef struct {
    const char *program, *option;
    const char *driver, *driver_file; /* in the bundle, and as it is run */
    const char *text_type, *bytes_type, *usual_none;
    bool omits_arguments; /* a caller may leave out the last ones */
    Clause unit;          /* of its strings */
    uint64_t max_start;
} Language;

typedef struct {
    const Subject *subject;
    const Spec *settings;
    const Language *language;
    const char *driver;
} Script;

typedef enum { NOT_ANNOTATED, ANNOTATED_TEXT, ANNOTATED_BYTES } Annotation;

/* See Candidate. */
typedef struct {
    const char *call, *form;
    LengthCalls lengths[SIDES];
    const char *start, *kept_default;
} ScriptCall;

typedef struct {
    const char *name; /* NULL for the user's own call */
    const char *form; /* a call, with @ for each parameter */
    bool is_public;
    Annotation annotation;
    const char *parameters[MOST_PARAMETERS];
    size_t parameter_count; /* which may be more than are kept */
    bool has_start;         /* as its last parameter */
    const char *signature, *blank_form;
    ScriptCall calls[MOST_CALLS];
    size_t call_count;
} Function;

/* `list` is the driver's, and is taken apart. With --call, this stands for that call. Without, it dies
 * unless just one function fits. */
Function choose_script_function(const Script *script, char *list);

#endif
