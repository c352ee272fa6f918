/* Every option, once. The parser, the help, replay lines and a spec's JSON all read this table. */
#ifndef CLI_OPTION_TABLE_H
#define CLI_OPTION_TABLE_H

#include "cli/options.h"

/* Whether an option is part of a Spec, and if so, its type in JSON. */
typedef enum { NOT_IN_SPEC, SPEC_TEXT, SPEC_NUMBER, SPEC_FLAG, SPEC_LIST } SpecType;

typedef struct {
    const char *name;
    const char *value;    /* what the help calls it; NULL if it takes none */
    const char *commands; /* those that accept it, with blanks between */
    const char *help;
    SpecType type;
    char letter;
    const char *key;     /* in JSON, if not its name with underscores */
    const char *heading; /* in the help, for this row and those after it */

    /* What it sets. */
    bool *flag;
    const char **text;
    size_t *size, least, most, usual;
    unsigned clause;
    Question question;

    /* For a value that is more than a text or a size. `show` gives NULL if it was not given. */
    void (*parse)(Options *options, const char *value);
    const char *(*show)(const Spec *spec);
} Option;

/* The rows point into these options and last as long as the task. The last one has no name. */
const Option *option_table(Options *options);

/* `value` is NULL or "" for a flag. One that is not right refuses the task. */
void apply_option(Options *options, const Option *option, const char *value);

#endif
