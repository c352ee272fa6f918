/* Cases that differ a little from a finding's. What those that fail have in common is what the fault needs. */
#ifndef CHECK_VERIFY_NEIGHBOURS_H
#define CHECK_VERIFY_NEIGHBOURS_H

#include "check/supervise/recheck.h"

/* Each case is a call by itself. They last as long as the task. */
typedef struct {
    Calls failing; /* in the same way, with the finding's own first */
    Calls passing;
    size_t near; /* the first so many of those are one change away; the rest are ordinary cases */
    bool is_common; /* as far as is known, since few ordinary cases pass */
} Neighbours;

/* For a reduced finding. There are none if it needs more than one plain call. */
Neighbours neighbours_of(const Recheck *recheck, const Finding *finding);

#endif
