/* A task is one piece of work among several, such as checking one search. It owns the memory that is
 * kept while it is open, and holds the reason if it cannot be done. Outside any, the program is the task. */
#ifndef BASE_TASK_H
#define BASE_TASK_H

#include "base/basics.h"

/* Tasks nest, and all else here is about the innermost. Ending one releases what it owns, the newest
 * first. */
void task_begin(void);
void task_end(void);

/* Hands memory over to the task. */
__attribute__((returns_nonnull)) void *keep(void *memory);
__attribute__((returns_nonnull)) void *keep_copy(const void *data, size_t size);
#define kept(...) ((char *)keep(format(__VA_ARGS__)))

/* A new object of the task's, with these initialisers. */
#define KEPT(Type, ...) ((Type *)keep_copy(&(Type){__VA_ARGS__}, sizeof(Type)))

/* The same for a thing that takes more than `free`. */
void keep_with(void (*release)(void *thing), void *thing);

/* Notes why the task cannot be done, and gives false for the caller to return. As with a stream's error
 * flag, the first reason stands, so a refusal cannot be lost on its way up. */
#define refuse(...) refuse_with(format(__VA_ARGS__))
void note_refusal(char *reason);

/* Inline, so that the analysers see what it gives. */
static inline bool refuse_with(char *reason)
{
    note_refusal(reason);
    return false;
}

/* That reason, or NULL. */
const char *refusal(void);

/* The same, and the task can go on to report it. */
const char *take_refusal(void);

#endif
