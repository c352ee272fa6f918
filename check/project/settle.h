/* From a lead to a spec that leaves nothing to be guessed. */
#ifndef CHECK_PROJECT_SETTLE_H
#define CHECK_PROJECT_SETTLE_H

#include "check/project/project.h"

/* With as much of what was worked out as gives the very same search again, and no limit above
 * `largest_limit`. If it is no search that can be checked, the lead's status says so. */
Spec settled_spec(Lead *lead, size_t largest_limit);

#endif
