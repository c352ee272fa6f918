/* The front end of C and C++, as a source or in a library. */
#ifndef CHECK_LANGUAGES_C_NATIVE_H
#define CHECK_LANGUAGES_C_NATIVE_H

#include "check/languages/c/cpus/cpus.h"
#include "check/languages/language.h"

/* One program that was made, with the code that it needs. */
typedef struct Adapted {
    struct Adapted *earlier;
    Program program;
    const char *entry; /* "" for a function that is called as it is */
    unsigned needs;    /* the headers of that */
    Type result;       /* of its call */
} Adapted;

typedef struct {
    Front front;
    const Spec *told;
    Sources *sources; /* NULL for a library */
    Machines *machines;
    const char
        *assembling_flag; /* that a file in assembly needs, or ""; NULL for any other subject */
    const Survey *listed; /* all of its functions, if they are known already */
    Program common;       /* what all of its programs have */
    Plan plan;
    bool cpp;
    const char *linked; /* the search's symbol, if it can be called without an adapter */
    Functions imports;  /* those that the call uses, if it is known, */
    const char *imported_expression; /* and for a library the user's expression with those */
    Adapted *adapted;                /* the latest */
    const Adapted *chosen;           /* NULL for a stream */
    size_t entry_count;
} Native;

bool is_assembly(const char *name);

/* Gives the path of its library, or NULL. The flags make that, with its files among them. */
const char *assemble(Native *native);
Words assembling_flags(const Spec *told);

/* Chooses the function, or reads the user's expression. */
bool plan_native(Native *native);
bool plan_expression(Native *native);
bool plan_without_types(const Spec *told, const char *name, Plan *plan);

/* What --symbol holds may also be a whole signature, or a mangled name, for which this is NULL. */
const char *name_in_source(const char *wanted);

/* A function as the binder needs it: a template gets its likeliest types. */
Functions with_templates_typed(Functions functions);

/* Sets the front's functions. */
void begin_programs(Native *native);

/* Makes one adapter of this one's entry points and all those before them, and builds the source with it. */
void build_shared_adapter(Native *native);

/* Builds a source, and gives the chosen program all that it has from that. */
bool finish_program(Native *native, const Claims *claims, Program *program);

/* As an adapter makes it. NULL if a library's function cannot be declared. */
const char *call_in_adapter(const Native *native, const Call *call);

/* For a search whose program is finished. */
const Author *native_author(const Native *native);

/* A stream's three functions are called as they are, so it needs no binder. */
bool open_stream(Native *native, Search *search);

/* Its functions, and the file that has its symbols; or none and NULL for a library of the system. */
bool survey_native(const Native *native, const char *wanted, const char *expression,
                   Survey *survey);

/* The variables in a source that hold the address of one of its functions, as functions whose body is their
 * value; and the names of its ifuncs' resolvers. */
Functions pointers_to(const Functions *functions, const char *text);
Token resolvers_in(const char *text);

/* For code without types. */
bool name_by_symbols(const Native *native, const Survey *survey, Symbol *chosen);

/* With types from the words of its declaration. `guess` chooses among those that are open. */
Function with_guessed_types(const Function *template, size_t guess, size_t unit);

/* False if no guess compiles. */
bool instantiate(Sources *sources, const Function *template, unsigned declared, Function *instance);

#endif
