/* Functions and their types, as far as they bear on calling a search. All of it is kept until the
 * program ends. */
#ifndef CHECK_SPEC_SIGNATURE_H
#define CHECK_SPEC_SIGNATURE_H

#include "base/words.h"

typedef enum {
    TYPE_OTHER,
    TYPE_VOID,
    TYPE_BOOL,
    TYPE_INTEGER,
    TYPE_OPTIONAL, /* an integer, or nothing */
    TYPE_POSITION, /* a pointer to units of text, or an iterator over them */
    TYPE_STRING,   /* units that know their length */
    TYPE_LIST,     /* a container of integers */
    TYPE_DYNAMIC,  /* a script's result */
} TypeKind;

/* What a type of the C++ library was built on, which decides its layout. The last three are
 * variants of libstdc++. */
enum {
    LIBCXX = 1,
    LIBCXX_ABI_2 = 2,
    LIBCXX_RENAMED = 4, /* in a namespace such as Android's or Chromium's */
    LIBSTDCXX = 8,
    NEW_STRINGS = 16,
    OLD_STRINGS = 32,
    DEBUG_MODE = 64,
};

/* In a `maker`, $p stands for a pointer to the units and $n for their number. */
typedef struct {
    TypeKind kind;
    const char *written; /* for people */
    const char *maker;   /* an argument of this type */
    const char *holder;  /* the same, for when it must outlast the call or be an lvalue */
    uint64_t maximum;    /* of an integer, of a list's elements, or of a string's length */
    size_t unit;         /* the size of a position's or string's units; 0 behind void * */
    bool is_character;   /* they are wide characters, and not just any integers */
    bool is_signed;
    bool is_plain; /* a bare pointer or integer, which is passed in one register */

    /* To declare a library's function without its header. */
    const char *declared, *definition;
    unsigned standard_library; /* LIBCXX and its kin; 0 for a type that is not the C++ library's */
} Type;

typedef struct {
    const char *name; /* "" if it has none */
    Type type;
} Parameter;

enum { MOST_PARAMETERS = 12 };

typedef struct {
    const char *name;   /* as in the source, with its namespaces and class */
    const char *linked; /* as the linker knows it */
    const char *owner;  /* the class, if it needs an object or makes one */
    bool is_constructor, is_private, is_exported, is_alias, is_template;
    bool is_foreign; /* it came in with a header */
    bool is_cpp;
    bool is_overloaded;
    size_t count;
    size_t optional;    /* how many of the last parameters have defaults */
    size_t constructed; /* how many of the first parameters go to the owner's constructor */
    Parameter parameters[MOST_PARAMETERS];
    Type result;
} Function;

typedef struct {
    Function *list;
    size_t count;
    Type probed; /* what PROBE_VARIABLE points to, if the file has that */
} Functions;

#define PROBE_FUNCTION "kmpcheck_probe"
#define PROBE_VARIABLE "kmpcheck_result"

/* From the debug information of an object file or library; none if it has none. `wanted` is asked
 * about each one that is not exported, by its name without scopes. */
Functions read_functions(const char *path, bool (*wanted)(const char *name, const void *context),
                         const void *context);

/* Why a library's function, or for NULL any of them, has no types although it was built with debug
 * information, as a clause such as "it is written in assembly"; otherwise NULL. */
const char *why_no_types(const char *path, const char *linked);

/* Whether the object file defines this symbol for others. */
bool defines_symbol(const char *path, const char *linked);

/* Such as "int find(const char *text, int n)". */
const char *function_signature(const Function *function);

/* The name without its scopes and template arguments. */
const char *base_name(const char *name);

/* Whether `wanted` is the name, with or without its outer scopes. */
bool is_called(const char *name, const char *wanted);

#endif
