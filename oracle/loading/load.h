/* Binds a subject to the functions of a shared library. */
#ifndef ORACLE_LOADING_LOAD_H
#define ORACLE_LOADING_LOAD_H

#include "oracle/subject.h"

/* A stream is three functions: its symbol with each of these after it. */
extern const char *const stream_suffixes[3];

/* An adapter for a library has a table of these, which ends with a NULL name. */
typedef struct {
    const char *name;
    void *address;
} Import;

/* The room of all the symbols that a subject lacks. It can be neither read nor run. */
#define MISSING_SIZE (64 * KIB)

/* Where in that a function stands that gives its caller nothing, such as a logger or a panic. */
#define MISSING_HANDLER (MISSING_SIZE - 4)

/* The symbol is the adapter's if there is one, and else the library's. Returns the library's handle,
 * or dies with the reason. */
void *subject_load(Subject *subject, const char *path, const char *adapter, const char *symbol,
                   Claims claims);

/* A function of the library itself, not of one that it depends on; NULL if there is none. */
AnyFunction *library_function(void *library, const char *name);

/* As dlopen, but the library's calls go to its own functions first. */
void *open_self_bound(const char *path);

/* Undoes that for a hook: where the library, or one that it needs, has a stub of this name, its calls
 * go to the program's function instead. */
void replace_stub(void *library, const char *name);

/* A symbol of the library itself, not of one that it depends on; NULL if there is none. */
void *own_symbol(void *library, const char *name);

/* Asks `choose` about each name that the library has from elsewhere, with the address that it has for
 * it. An answer other than NULL takes the place of that address. */
typedef void *Chooser(const char *name, void *address, void *context);
void redirect_imports(void *library, Chooser *choose, void *context);

#endif
