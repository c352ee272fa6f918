/* The candidates for a search in C or C++: each of a plan's bindings as code that runs. */
#ifndef CHECK_BINDING_FIELD_H
#define CHECK_BINDING_FIELD_H

#include "check/languages/c/compiled.h"

enum { MOST_CANDIDATES = 32 };

typedef struct {
    Subject *subject;
    const Spec *settings;
    const Plan *plan;
    Naming naming;
    Candidate candidates[MOST_CANDIDATES + 1]; /* with room to try the chosen one again */
    const Binding *bindings[MOST_CANDIDATES + 1];
    const char *entries[MOST_CANDIDATES + 1]; /* "" for one that is called as it is */
    Buffer other_entries;                     /* that show whether a parameter is a length */
    const char *prelude;
    size_t count;
} Field;

/* All that the plan, the options and the name allow. There may be none. */
void add_candidates(Field *f);

/* One more. All of the shapes are called alike. */
void add_candidate(Field *f, const Binding *binding, unsigned shapes);

/* Compiles what they need, so that they can be run. */
void build_candidates(Field *f);

#endif
