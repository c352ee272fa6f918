/* Which branches of a source tell a fault's failing cases from their passing neighbours. */
#ifndef CHECK_LEARN_BRANCHES_H
#define CHECK_LEARN_BRANCHES_H

#include "check/supervise/runner.h"

/* Those of the subject's own source that every failing case runs, and no passing one. `lines` gets their
 * places, as in "search.c:12", in the order in which they first run. `traced` is the traced build. */
Branches telling_branches(const Setup *traced, const Calls *failing, const Calls *passing,
                          Words *lines);

#endif
