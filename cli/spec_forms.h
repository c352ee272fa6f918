/* A spec written out as the options that would give it. Those that change nothing are left out. */
#ifndef CLI_SPEC_FORMS_H
#define CLI_SPEC_FORMS_H

#include "cli/option_table.h"

#include <cjson/cJSON.h>

/* NULL if it was not given, and "" for a flag that was. */
const char *given_value(const Option *option, const Spec *spec);

const char *json_key(const Option *option);

/* Appends the arguments of kmpcheck that run a vector file against it, with `also` allowed too. */
void print_replay_arguments(Buffer *line, const Spec *spec, Allowed also, const char *file);

/* Such as {"file": "s.c", "max_pattern": 255, "allow": ["leak"], "flags": ["-O2"]}. */
cJSON *spec_json(const Spec *spec);

bool spec_is_empty(const Spec *spec);

#endif
