/* Loads a library so that the functions which it and its own libraries define are the ones that they
 * call, even where libc or a sanitizer has one of the same name. */
#ifndef ORACLE_BINDING_H
#define ORACLE_BINDING_H

/* As dlopen. */
void *open_self_bound(const char *path);

/* A symbol of the library itself, not of one that it depends on; NULL if there is none. */
void *own_symbol(void *library, const char *name);

#endif
