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
    TAKES_TARGET = 1 << 4,     /* and --cpu */
};

/* The functions of one file. Its searches can be opened one after another, each until the next is. */
typedef struct Catalog Catalog;
struct Catalog {
    Functions functions; /* methods come joined with a constructor */
    Functions links;     /* the same as they are defined, and the variables that lead to them */
    const char *(*symbol_of)(const Catalog *self, const Function *function); /* for --symbol */
    /* Why a function that the text shows is not here; or NULL if --symbol may yet reach it. */
    const char *(*why_absent)(const Catalog *self, const Function *sketch);
    bool (*open)(Catalog *self, Search *search);
    /* May be NULL. Makes one build that serves the easy calls of all of these; none for a count of 0. */
    void (*share_build)(Catalog *self, const Spec *specs, size_t count);
};

typedef struct {
    const char *title, *endings; /* NULL unless it is that of source files */
    unsigned takes;
    bool (*accepts)(const char *name); /* NULL if those endings say it all */
    /* Completes a search whose spec is a copy of the user's. False if it refuses the task. */
    bool (*open)(Search *search);

    /* These may be NULL. The first gives NULL if it refuses the task. */
    Catalog *(*list)(const Spec *told);
    Functions (*sketch)(const char *text);
    /* Gives each path among the flags to `move`. */
    Words (*move_flags)(const Words *flags,
                        const char *(*move)(const char *path, const char *folder),
                        const char *folder);
} Language;

/* Finds the function and how to call it. If it cannot, it refuses the task with a next step. */
bool open_search(const Spec *told, Search *search);

/* The same for a function of a file that has been listed. */
bool open_listed(Catalog *catalog, const Spec *told, Search *search);

/* NULL if the subject is no file with functions; or if they cannot be listed, which refuses the task. */
Catalog *list_functions(const Spec *told);

/* That of a source file, by its ending; or NULL. */
const Language *source_language(const char *name);

/* The spec for one of many files, without the options that are for those of another language. */
Spec spec_for_file(const Spec *told, const char *file);

/* For a front end: the folder that its programs are confined to, or NULL if they are not. `chosen` is the
 * function that it has picked by itself, or NULL. False if it must be confined and cannot be. */
bool choose_scratch(const Spec *told, const Function *chosen, const char **scratch);

/* For a spec with both a call and a symbol, whose file lacks that function. */
bool refuse_gone(const Spec *told);

/* As --target and --cpu say. That takes a compiler, so it is the work of the front end of C. */
bool give_builtin_its_cpu(const Spec *told, Program *program);

/* Each of kmpcheck's own, the oracle first. */
const Search *open_builtins(size_t *count);

#endif
