/* A script's functions, as its driver lists them, and calls of them. */
#ifndef CHECK_LANGUAGES_SCRIPT_LISTING_H
#define CHECK_LANGUAGES_SCRIPT_LISTING_H

#include "check/languages/script/script.h"
#include "oracle/vectors/json_text.h"

typedef struct {
    Front front;
    const Interpreter *interpreter;
    const Spec *told;
    const char *driver; /* its path */
} Script;

/* The command that gives the driver this order, which is freed. */
Words driver_command(const Script *script, cJSON *order);

/* Loads the script, and adds its functions. A parameter's type is written "text" or "bytes" if it is annotated so. */
bool list_script(const Script *script, Functions *functions);

/* What its annotations agree on, or "". */
const char *annotation_of(const Function *function);

const char *script_signature(const Function *function);
const char *script_form(const Function *function);
const char *write_script_call(const Call *call);

#endif
