/* From files and folders to the searches in them, each as a spec. All here lasts as long as the task. */
#ifndef CHECK_PROJECT_PROJECT_H
#define CHECK_PROJECT_PROJECT_H

#include "check/binding/leads.h"
#include "check/languages/language.h"

typedef struct {
    Spec spec;
    const char *name; /* of its function, or NULL if that is left to the spec */
    size_t line;
    Likeness likeness;
    bool is_told;      /* the user says that it is a search, so easy calls need not show that */
    bool is_likeliest; /* in a file that the user named; `vectors` and `fuzz` would pick it */
    bool is_contender; /* there, no other function is likelier */
    bool is_internal;
    bool is_listed;    /* in its file's catalog, and not just seen in the text */
    bool lacks_clause; /* that an option declares, by its name and types */
    Words callers;     /* the symbols of the leads that reach it */

    /* UNCHECKED if it cannot be checked, SKIPPED if it is no search to check; and why. Otherwise PASSED. */
    Status status;
    const char *reason;
    bool is_in_doubt; /* it can be called, and only the user can say whether it is a search */
} Lead;

typedef LIST_OF(Lead) Leads;

typedef struct {
    Leads leads;
    Catalog *catalog; /* of a single file, or NULL */
    size_t files, files_opened;
    Words unbuilt; /* those that could not be opened, and show no sign of a search */
} Project;

/* For one subject that the user names. These two give false if they refuse the task. */
bool gather_subject(const Spec *told, Project *project);

/* For these files, and the sources below these folders. */
bool gather_paths(const Spec *told, const Words *paths, size_t jobs, Project *project);

/* Opens its search, and sees that it is one. If not, it sets the lead's status and gives false. `catalog`
 * is that of its file, or NULL. */
bool open_lead(Lead *lead, Catalog *catalog, Search *search);

void set_aside(Lead *lead, const char *reason);
bool is_set_aside(const Lead *lead);

/* Whether the first reaches the second. One that cannot be called by itself is then checked through it. */
bool calls_lead(const Lead *caller, const Lead *callee);

/* Within this folder: */

/* The sketches of a source; none for any other file. */
Functions sketches_of(const char *file);

/* Just that, as kmp.cpp is. */
bool is_named_after_an_algorithm(const char *file);

bool may_be_a_search(const Function *sketch, const Spec *told);
bool may_hold_a_search(const Spec *told, const Functions *sketches);

typedef struct {
    Leads leads;
    Words helpers;       /* of other files, that its searches reach: each as helper_key has it */
    const char *failure; /* why its functions could not be listed, or NULL */
    Catalog *catalog;
} Discovery;

/* `is_named` if the user has named this file alone. */
Discovery discover(const Spec *told, bool is_named);

const char *helper_key(const char *file, const char *function);

#endif
