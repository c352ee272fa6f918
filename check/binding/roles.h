/* A function's parameters, each with a role in a search. */
#ifndef CHECK_BINDING_ROLES_H
#define CHECK_BINDING_ROLES_H

#include "check/binding/binding.h"

typedef enum { START, LENGTH, END, FROM, GAP } Part;

typedef struct {
    const Function *function;
    size_t count; /* of the parameters that get an argument */
    unsigned declared;
    bool overrides_names; /* for calls with the text first */
    bool is_bounded;      /* by the function's name */
    ParameterName names[MOST_PARAMETERS];
    Part parts[MOST_PARAMETERS];
    size_t sides[MOST_PARAMETERS];
    size_t starts[SIDES], extents[SIDES]; /* which parameter that is, or NONE */
    size_t from;                          /* the same for the offset to start from */
    Buffer found;
} Roles;

static inline const Type *type_at(const Roles *r, size_t index)
{
    return &r->function->parameters[index].type;
}

static inline bool is_named_as_extent(const Roles *r, size_t index)
{
    return r->parts[index] == LENGTH ? r->names[index].is_length : r->names[index].is_end;
}

/* Sets the binding's call and form, and the calls that try the lengths in doubt. */
void write_calls(const Roles *r, Binding *binding);

#endif
