/* Functions and their types, as far as they bear on calling a search. Every front end gives these, and
 * they last as long as the task. */
#ifndef CHECK_SPEC_SIGNATURE_H
#define CHECK_SPEC_SIGNATURE_H

#include "check/spec/tokens.h"

typedef enum {
    TYPE_OTHER,
    TYPE_VOID,
    TYPE_BOOL,
    TYPE_INTEGER,
    TYPE_OPTIONAL, /* an integer, or nothing */
    TYPE_POSITION, /* a pointer to units of text, or an iterator over them */
    TYPE_STRING,   /* units that know their length */
    TYPE_LIST,     /* a container of integers */
    TYPE_DYNAMIC,  /* known only as it runs */
} TypeKind;

typedef struct {
    TypeKind kind;
    uint64_t maximum;  /* of an integer, of a list's elements, or of a string's length */
    size_t unit;       /* the size of a position's or string's units; 0 if any will do */
    bool is_character; /* it or its units are characters, and not just any integers */
    bool is_signed;
    bool is_plain;    /* a bare pointer or integer, which is passed in one register */
    bool is_iterator; /* no NUL ends what it points into */

    /* How its front end spells it. In a maker, $p stands for the units and $n for their number. */
    const char *written; /* for people */
    const char *maker;   /* an argument of this type; NULL if none can be made */
    const char *opener;  /* of a string that is a view: what gives the pointer to its units */
    bool may_ignore_length, has_capacity; /* of a string that may count on a NUL after it instead */
    const char *holder;                   /* the same, for when it must outlast the call */
    const char *declared, *definition;    /* where the subject's own declarations are not at hand */
    unsigned needs; /* what it takes to build that, in the front end's own terms */
} Type;

typedef struct {
    const char *name; /* "" if it has none */
    Type type;
} Parameter;

enum { MOST_PARAMETERS = 12 };

typedef struct {
    const char *name;       /* as in the source, with its namespaces and class */
    const char *linked;     /* as the linker knows it, or "" */
    const char *owner;      /* the class, if it needs an object or makes one */
    const char *reached_as; /* how a call gets at it or its object, if not by those names */
    bool is_constructor, is_private, is_exported, is_alias, is_template;
    bool is_foreign;  /* it came in with another file */
    bool is_indirect; /* reached through a table, an operator or a wrapper that hides it */
    bool is_local;    /* no other file can call it */
    const char
        *file; /* in which it is defined, and the line of its name; NULL and 0 if not known */
    size_t line;
    Token body; /* its code, or only the names in that; empty if not known */
    bool is_cpp;
    bool is_overloaded;
    bool lets_omit; /* a caller may leave out its last parameters, also without defaults */
    size_t count;
    size_t optional;    /* how many of the last parameters have defaults */
    size_t constructed; /* how many of the first parameters go to the owner's constructor */
    Parameter parameters[MOST_PARAMETERS];
    Type result;
} Function;

typedef LIST_OF(Function) Functions;

/* By its symbol. NULL if there is none. */
const Function *function_linked(const Functions *functions, const char *linked);

/* Then only the names of its parameters say what they take. */
static inline bool is_dynamic(const Function *function)
{
    return function->result.kind == TYPE_DYNAMIC;
}

/* The name without its scopes and template arguments. */
const char *base_name(const char *name);

/* Whether `wanted` is the name, with or without its outer scopes. */
bool is_called(const char *name, const char *wanted);

#endif
