/* A keeper is a process between kmpcheck and a program that it starts. When it is told to, or when
 * kmpcheck dies in any way, it ends all that the program started, in whatever group or session. It then
 * ends as the program did. */
#ifndef BASE_SYSTEM_KEEPER_H
#define BASE_SYSTEM_KEEPER_H

#include <signal.h>
#include <stdbool.h>

/* The signals that tell it. Until one comes, what a launcher has left behind may go on working. */
enum { END_NOW = SIGTERM, END_WITH_PROGRAM = SIGUSR1 };

/* Makes this new child of `parent` a keeper. It must have all signals blocked. Returns only in the
 * keeper's child, which is to become the program, or with false if that cannot be forked. */
bool fork_under_keeper(pid_t parent);

#endif
