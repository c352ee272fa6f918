/* Child processes, which never outlive the program, and temporary files, which do only on SIGKILL.
 * What the system does not allow refuses the task. */
#ifndef BASE_SYSTEM_PROCESS_H
#define BASE_SYSTEM_PROCESS_H

#include "base/system/confine.h"
#include "base/words.h"

#include <sys/types.h>

enum { CHILD_FILES = 6, NO_CHILD = 0 };

#define CHILD_STACK (8 * MIB)

/* Gives later children a stack of CHILD_STACK and, where the system allows it, the same addresses on
 * every run. Findings then repeat, and older sanitizers start reliably. */
void fix_memory_layout(void);

/* What on this machine may keep a sanitized program from starting, or "". */
const char *sanitizer_obstacle(void);

/* Starts a program, with no shell, in a process group of its own. The child that is returned is its
 * keeper (keeper.h). The program's file i is files[i]; where that is 0, the first three are /dev/null.
 * `environment` holds NAME=VALUE to add. A task that is refused gets NO_CHILD. */
pid_t spawn(const Words *command, const Words *environment, const int files[CHILD_FILES]);

/* The same within confine.h's bounds, unless there is no scratch folder. The program must then be named by its
 * path, and be no launcher of another. */
pid_t spawn_confined(Confinement confinement, const Words *command, const Words *environment,
                     const int files[CHILD_FILES]);

/* Forks, and is true in the copy. That has no children or temporary folder yet, and ends with this
 * process. Here `child` is the copy, or NO_CHILD if the task is refused. */
bool is_new_copy(pid_t *child);
bool copy_has_ended(pid_t child, int *status);

/* With both outputs going to a file. */
pid_t spawn_logged(const Words *command, const Words *environment, const char *log);

/* Whether it ended within `seconds`, or ever if that is negative. If so, all that it started is gone.
 * NO_CHILD has ended, and leaves the status as it is. */
bool wait_for(pid_t child, double seconds, int *status);

/* Ends the child and all that it started. */
void stop(pid_t child);

typedef struct {
    bool succeeded;
    char *output; /* both kinds */
    size_t size;  /* of that, which may hold NULs */
} Captured;

/* Runs a program to its end. */
Captured run_captured(const Words *command, const Words *environment);

/* As the shell would find it, or NULL. */
const char *program_path(const char *name);
bool program_exists(const char *name);

/* A path in the temporary folder, which goes with the task that first asks for one. */
char *temporary_path(const char *name);

/* Returns its path there. */
const char *write_temporary(const char *name, const char *text);
bool require_executable_temporaries(void);
void make_folder(const char *path);
void remove_tree(const char *path);

/* Such as "exited with status 3" or "was killed by signal 11 (Segmentation fault)". */
const char *status_in_words(int status);

size_t usable_cpus(void);

#endif
