/* All the candidates that a plan, the options and the search's name allow. */
#ifndef CHECK_BINDING_CANDIDATES_H
#define CHECK_BINDING_CANDIDATES_H

#include "check/binding/front.h"

enum { MOST_CANDIDATES = 32 };

typedef struct {
    Front *front;
    const Plan *plan;
    const Spec *told;
    Naming naming;
    Candidate list[MOST_CANDIDATES]; /* those of one way are together */
    size_t count;
} Candidates;

/* There may be none. They last as long as the task. */
Candidates *list_candidates(Front *front, const Plan *plan, const Spec *told);

/* The same call, read in the same shape, but with an exception of this type for none. */
Candidate catching_candidate(const Candidates *all, const Candidate *like, const char *type);

/* NULL if none fits; or if a doubt remains that only the user can settle, which refuses the task. */
Candidate *best_fitting(Candidate *candidates, size_t count, const char *signature);

/* Completes the spec from the candidate that is to be judged. */
void record_choice(const Candidates *all, const Candidate *chosen, Spec *spec);

#endif
