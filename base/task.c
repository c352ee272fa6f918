#include "base/task.h"

#include <stdlib.h>
#include <string.h>

typedef struct Belonging {
    struct Belonging *older;
    void (*release)(void *thing);
    void *thing;
} Belonging;

typedef struct Task {
    struct Task *outer;
    Belonging *newest;
    const char *refusal;
} Task;

static Task program;
static Task *current = &program;

void task_begin(void)
{
    Task *task = allocate(1, sizeof *task);
    task->outer = current;
    current = task;
}

void task_end(void)
{
    Task *task = current;
    while (task->newest) {
        Belonging belonging = *task->newest;
        free(task->newest);
        task->newest = belonging.older;
        belonging.release(belonging.thing);
    }
    current = task->outer;
    free(task);
}

void keep_with(void (*release)(void *thing), void *thing)
{
    Belonging *belonging = allocate(1, sizeof *belonging);
    *belonging = (Belonging){current->newest, release, thing};
    current->newest = belonging;
}

void *keep(void *memory)
{
    keep_with(free, memory);
    return checked(memory);
}

void *keep_copy(const void *data, size_t size)
{
    return memcpy(keep(allocate(1, size)), data, size);
}

void note_refusal(char *reason)
{
    if (current->refusal)
        free(reason);
    else
        current->refusal = keep(reason);
}

const char *refusal(void)
{
    return current->refusal;
}

const char *take_refusal(void)
{
    const char *reason = current->refusal;
    current->refusal = NULL;
    return reason;
}
