/* What becomes of each flag in a recorded command. */
#ifndef CHECK_LANGUAGES_C_DATABASE_FLAG_RULES_H
#define CHECK_LANGUAGES_C_DATABASE_FLAG_RULES_H

#include "base/basics.h"

typedef enum {
    FLAG_LEFT_OUT,         /* it may bear on what the code means, so the report names it */
    FLAG_IGNORED,          /* it plainly does not */
    FLAG_TAKEN,            /* as it is */
    FLAG_MACRO,            /* taken with its value */
    FLAG_FOLDER,           /* taken with its value as a whole path */
    FLAG_HEADER,           /* the same, if the header is there */
    FLAG_PRECOMPILED,      /* names a header in a form that only one compiler reads */
    FLAG_LANGUAGE,         /* -x */
    FLAG_OPTIMISATION,     /* -O */
    FLAG_FOR_PREPROCESSOR, /* its value is a flag too */
    FLAG_FOR_FRONT_END,
} FlagUse;

typedef struct {
    FlagUse use;
    size_t name_length; /* 0 unless it has a value: the rest of the word, or else the next word */
} FlagRule;

FlagRule flag_rule(const char *flag);

#endif
