/* The processes below a given one, as /proc shows them. Without it, none are seen. */
#ifndef BASE_SYSTEM_DESCENDANTS_H
#define BASE_SYSTEM_DESCENDANTS_H

#include "base/basics.h"

#include <sys/types.h>

/* Sends SIGKILL to each child of this process, and says whether it reached any. */
bool kill_children(void);

/* The CPU time of a process and of all below it, with those that have been waited for. */
double cpu_seconds_with_descendants(pid_t process);

#endif
