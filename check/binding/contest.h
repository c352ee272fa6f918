/* A few easy calls choose among the ways to call a function and to read its answer. They give no
 * verdict: whatever is chosen then faces every case. */
#ifndef CHECK_BINDING_CONTEST_H
#define CHECK_BINDING_CONTEST_H

#include "check/binding/candidate.h"

/* NULL if none fits; or if a doubt remains that only the user can settle, which refuses the task. */
Candidate *best_fitting(Candidate *candidates, size_t count, const char *signature);

#endif
