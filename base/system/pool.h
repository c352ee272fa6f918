/* Pieces of work that run side by side, each as a task in a copy of this process. */
#ifndef BASE_SYSTEM_POOL_H
#define BASE_SYSTEM_POOL_H

#include "base/packet.h"

typedef struct Pool Pool;
struct Pool {
    size_t count, at_once;

    /* In the copy. */
    Packet (*work)(Pool *self, size_t index);

    /* In this process and in order, just after what that piece printed has been passed on. If the copy
     * died, `result` is NULL and `death` says how. */
    void (*collect)(Pool *self, size_t index, Packet *result, const char *death);

    /* For the progress line, while this piece is the oldest. */
    const char *(*describe)(Pool *self, size_t index);

    /* In this process, when no piece is at work, and so many wait in pool_meet or no more can come. */
    void (*meet)(Pool *self);
    size_t most_waiting;
};

/* False if the task is refused. */
bool pool_run(Pool *pool);

/* In the copy: waits until `meet` has been called. */
void pool_meet(void);

/* In the copy: waits until all earlier pieces have ended. */
void pool_await_turn(void);

/* Zeros that this process and its later copies have in common, as long as the task lasts. */
void *shared_memory(size_t size);

#endif
