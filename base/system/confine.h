/* Keeps code that may be anything from doing harm by accident. It is no defence against hostile code.
 *
 * A confined process may read. It gets EACCES if it changes a file outside its scratch folder, opens a
 * socket or signals another process, and it is killed by SIGSYS if it starts one. That is the work of a
 * seccomp filter. Landlock adds the scratch folder; without it, no file can be changed at all. */
#ifndef BASE_SYSTEM_CONFINE_H
#define BASE_SYSTEM_CONFINE_H

#include "base/basics.h"

/* Whether this system can do that. Landlock alone cannot, since it lets chmod and UDP through. */
bool can_confine(void);

/* For this process and its later threads, for good. On failure errno says why. */
bool confine(const char *scratch);

/* An emulator lets no program confine itself, so one that forks its own workers is confined from its start. It
 * can end those by sigqueue, and none of them can become another program. */
typedef struct {
    const char *scratch; /* NULL for no confinement */
    bool may_fork;
} Confinement;

/* As `confine`, and then it becomes this program, which is named by its path. Returns only on failure. */
void confine_and_become(Confinement confinement, char *const *command);

#endif
