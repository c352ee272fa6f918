/* Within the binder: a function's parameters, each with a role in a search. */
#ifndef CHECK_BINDING_ROLES_H
#define CHECK_BINDING_ROLES_H

#include "check/binding/binding.h"

typedef struct {
    Call call;
    unsigned declared;
    bool overrides_names; /* for calls in the usual order */
    bool is_bounded;      /* by the function's name */
    ParameterName names[MOST_PARAMETERS];
    size_t starts[SIDES], extents[SIDES]; /* which parameter that is, or NONE */
    size_t from;                          /* the same for the offset to start from */
} Roles;

static inline const Type *type_at(const Roles *r, size_t index)
{
    return &r->call.function->parameters[index].type;
}

/* Whether the parameter's name surely says that it is something else. */
bool is_against_name(const ParameterName *name, Part part, size_t side);

/* A Binding for each way that makes a search of it. The caller frees the buffer. */
Buffer assign_roles(const Function *function, unsigned declared, bool overrides_names);

/* False if the roles, which are all given out, do not make a search. */
bool binding_of_roles(const Roles *r, Binding *binding);

/* For a dynamic function: strings, lengths and a start, as its names say. */
const Function *with_types_from_names(const Function *function, unsigned declared);

#endif
