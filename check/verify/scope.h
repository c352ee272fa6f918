/* Works out which cases to put down to a fault. */
#ifndef CHECK_VERIFY_SCOPE_H
#define CHECK_VERIFY_SCOPE_H

#include "check/supervise/recheck.h"

/* For a reduced finding. What the shrinker left is needed, unless a variation shows that it is not. */
Scope scope_of(const Recheck *recheck, const Finding *finding);

#endif
