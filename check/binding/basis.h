/* Records, for the report, how a search came to be called and read as it is. */
#ifndef CHECK_BINDING_BASIS_H
#define CHECK_BINDING_BASIS_H

#include "check/binding/candidates.h"

/* Completes the spec from the candidate that is to be judged. */
void record_choice(const Candidates *all, const Candidate *chosen, Spec *spec);

#endif
