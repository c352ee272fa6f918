/* A few easy calls choose among the ways to call a function and to read its answer. They give no
 * verdict: whatever is chosen then faces every case. */
#ifndef CHECK_BINDING_SETTLE_H
#define CHECK_BINDING_SETTLE_H

#include "check/binding/candidate.h"

/* Returns the one that fits, or NULL. Dies if that leaves a doubt that only the user can settle. */
Candidate *settle(Candidate *candidates, size_t count, const char *signature);

#endif
