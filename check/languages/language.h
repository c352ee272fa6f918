/* A kind of subject. All that knows one lies in its folder, and open.c lists them. */
#ifndef CHECK_LANGUAGES_LANGUAGE_H
#define CHECK_LANGUAGES_LANGUAGE_H

#include "check/binding/front.h"

/* The options that only some can follow. */
enum {
    TAKES_CALL = 1 << 0,
    TAKES_FLAGS = 1 << 1,
    TAKES_THREADS = 1 << 2,
    TAKES_ALLOWANCES = 1 << 3, /* --aligned-reads, and all of --allow */
};

typedef struct {
    const char *title, *endings; /* NULL unless it is that of source files */
    unsigned takes;
    bool (*accepts)(const char *name); /* NULL if those endings say it all */
    /* Completes a search whose spec is a copy of the user's. False if it refuses the task. */
    bool (*open)(Search *search);
} Language;

/* Finds the function and how to call it. If it cannot, it refuses the task with a next step. */
bool open_search(const Spec *told, Search *search);

/* Each of kmpcheck's own, the oracle first. */
const Search *open_builtins(size_t *count);

#endif
