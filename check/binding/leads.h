/* A lead is a function that may be a search. Types and names say which functions are leads, and easy calls
 * which of those are searches. */
#ifndef CHECK_BINDING_LEADS_H
#define CHECK_BINDING_LEADS_H

#include "check/binding/front.h"

typedef enum {
    NO_LEAD,
    SUSPECTED, /* only its types fit, so it counts only if it answers as a search does */
    NAMED,     /* like a search, so it is reported whatever it answers */
    EVIDENT,   /* and what it searches is plainly a text */
} Likeness;

Likeness likeness_of(const Function *function, const Spec *told);

/* For the function that was picked from a file which the user named: that names it too, if it can be nothing
 * but a search. One that is only named like a search is confined where that can be done. */
bool needs_confinement(const Function *function, const Spec *told, bool is_possible);

/* Without --call. */
bool can_be_called(const Function *function, const Spec *told);

/* Whether the options declare a clause that its name and types do not give it. */
bool lacks_declared_clause(const Function *function, const Spec *told);

/* Whether it may have preconditions that only its callers know of. */
bool is_internal(const Function *function);

/* The names in its body, and in the bodies of those among `all` that these lead to; without scopes. */
Words names_reached(const Functions *all, const Function *function);

typedef struct {
    const char *description; /* such as "ignores case" */
    bool may_be_search;      /* all the same: a faulty one, or one with this clause */
    unsigned clause;
} OtherJob;

/* These two make easy calls of a search that has been opened. The first gives NULL unless it does another
 * job than its contract says, and its name leaves room for that. */
const OtherJob *other_job_of(const Search *search);
bool bears_out_contract(const Search *search);

#endif
