/* Which of a script's functions is the search, and the calls that its parameters allow. */
#ifndef CHECK_BINDING_SCRIPT_FUNCTION_H
#define CHECK_BINDING_SCRIPT_FUNCTION_H

#include "check/binding/open.h"

enum { MOST_PARAMETERS = 5, MOST_CALLS = 4 };

typedef struct {
    const char *program, *option, *driver;
    const char *text_type, *bytes_type;
    bool omits_arguments; /* a caller may leave out the last ones */
    Clause unit;          /* of its strings */
    uint64_t max_start;
} Language;

typedef struct {
    const Subject *subject;
    const SubjectSettings *settings;
    const Language *language;
    const char *driver;
} Script;

typedef struct {
    const char *name;
    const char *form; /* a call, with @ for each parameter */
    bool is_public;
    const char *parameters[MOST_PARAMETERS];
    size_t parameter_count; /* which may be more than are kept */
    bool has_start;         /* as its last parameter */
    const char *signature;
    const char *calls[MOST_CALLS];
    size_t call_count;
} Function;

/* `list` is the driver's, and is taken apart. Dies unless just one function fits. */
Function choose_script_function(const Script *script, char *list);

/* Without its class. */
const char *own_name(const Function *f);

#endif
