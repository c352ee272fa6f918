/* Which branches of a source tell a fault's failing cases from their passing neighbours. */
#ifndef CHECK_LEARN_BRANCHES_H
#define CHECK_LEARN_BRANCHES_H

#include "check/supervise/runner.h"

typedef struct {
    uint32_t slot, stamp, absences;
} RunBlock;

typedef LIST_OF(RunBlock) RunBlocks;

/* Each is in the order in which they first run. */
typedef struct {
    RunBlocks shared; /* by nearly all the failing cases */
    uint32_t branch;  /* the first of those in its own source that no passing case runs, or 0 */
    Words lines;      /* of all such, as in "search.c:12" */
} FaultPath;

/* `traced` has the traced build. */
FaultPath trace_fault(const Setup *traced, const Calls *failing, const Calls *passing);

bool path_has(const FaultPath *path, uint32_t branch);

#endif
