/* Linked into a subject, not into kmpcheck: the place of every symbol that nothing defines. */
#include "oracle/loading/load.h"

#include <sys/mman.h>

/* Constant, so that it lies where the leak checker does not read. */
_Alignas(MISSING_SIZE) const char kmpcheck_missing[MISSING_SIZE] = {1};

/* Before the subject's own constructors, which must not take these bytes for a table either. */
__attribute__((constructor(101))) static void forbid_use(void)
{
    mprotect((void *)kmpcheck_missing, MISSING_SIZE, PROT_NONE);
}
