/* A file that is taken out of its build may have declarations that no longer compile, and that its
 * search has no need of. They are blanked in the preprocessed text. */
#ifndef CHECK_LANGUAGES_C_BUILD_PRUNE_H
#define CHECK_LANGUAGES_C_BUILD_PRUNE_H

#include "base/words.h"

typedef struct {
    bool active;
    bool lacks_header;  /* one was taken as empty */
    const char *needed; /* the --symbol or --call; for NULL, any own function may be */
    Words places;       /* FILE:LINE of each error */
    const char *first_error;

    /* What was left out the last time. */
    Words macros; /* such as EXPORT_SYMBOL(strstr), with no definition to expand it */
    size_t declarations;
} Pruning;

/* FILE:LINE of a line such as "util.h:3:14: error: ...", given where its " error" is; or NULL. */
const char *place_of_error(const char *errors, const char *end);

void pruning_add_errors(Pruning *pruning, const char *errors);
void prune(Pruning *pruning, char *text, const char *subject);

#endif
