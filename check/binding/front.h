/* What a language does for the binder, once it has a function or the user's expression. */
#ifndef CHECK_BINDING_FRONT_H
#define CHECK_BINDING_FRONT_H

#include "check/binding/candidate.h"

/* A search that is ready to be checked. It lasts as long as the task. */
typedef struct {
    const Spec *told; /* as the user gave it */
    Spec spec;
    Program program;
} Search;

static inline Setup setup_of(const Search *search)
{
    return (Setup){&search->program, .claims = search->spec.claims};
}

/* One way to hand over the text and the pattern. All zeros leaves that to the types. */
typedef struct {
    bool as_bytes;
    size_t unit;      /* of the language's strings, if these are to be wide */
    bool is_fallback; /* it counts only if the first way raises an exception */
} Passing;

enum { MOST_PASSINGS = 2 };

/* What is known of a search before it is run. */
typedef struct {
    const char *name;      /* of its function, or NULL */
    const char *signature; /* for messages */
    Bindings bindings;
    Passing passings[MOST_PASSINGS]; /* the likelier first */
    size_t passing_count;
    Passing printing; /* for a search that prints its answer */
    bool lacks_types; /* so its bindings are guesses, */
    bool is_standard; /* unless it has the very name of a well-known function */
} Plan;

/* Each of these that gives false has refused the task. */
typedef struct Front Front;
struct Front {
    Kind raises; /* how an exception that nothing catches shows; NO_FINDING if it has none */
    const char *usual_none; /* see Spec */

    /* In the form of --call. A form has a blank for each argument that is in doubt. */
    const char *(*write_call)(const Call *call);
    const char *(*write_form)(const Call *call);

    /* Gives the candidate a program for its call and claims. It need not run before `build`. */
    bool (*make_program)(Front *self, Candidate *candidate);

    /* These may be NULL. The second swaps in a build without sanitizers, and gives false if there is none. */
    bool (*build)(Front *self);
    bool (*build_unsanitized)(Front *self);

    /* A candidate failed the easy calls, but its call is beyond doubt. Whether it may be judged. */
    bool (*vet_unfitting)(Front *self, Candidate *candidate);

    /* May be NULL. For when none fits a function that lacks types. */
    bool (*refuse_untyped)(Front *self, const Candidate *first);
};

/* Makes candidates of the plan, and takes the one that fits. Completes the search's spec, and gives it that
 * one's program. */
bool fit_search(Front *front, const Plan *plan, Search *search);

#endif
