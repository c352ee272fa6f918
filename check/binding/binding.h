/* One way to call a function in C or C++ with a text and a pattern. */
#ifndef CHECK_BINDING_BINDING_H
#define CHECK_BINDING_BINDING_H

#include "check/binding/candidate.h"
#include "check/spec/signature.h"

typedef struct {
    const char *call; /* in the form of --call */
    Type result;
    bool text_terminated, pattern_terminated;
    bool has_lengths; /* the call names n or m */
    size_t max_text, max_pattern;
    uint64_t max_start;  /* 0 if it takes none */
    size_t unit;         /* 0 if the types do not say */
    bool of_characters;  /* so that no unit is above U+10FFFF */
    bool may_be_bounded; /* its text is a pointer and a length, and so is not read for it */
    int rank;            /* by names and order: the higher, the likelier */
    size_t gaps;         /* arguments that only the user can give */
    bool canonical;      /* (text, n, pattern, m) or (text, pattern), as --shape has them */
    bool as_strstr;      /* it takes what strstr or strnstr does, and gives a pointer */
    bool is_plain;       /* and of the very types that --shape has, so it needs no adapter */
    bool is_text_first;
    bool is_against_names; /* a parameter's name says that it is something else */
    const char *form;      /* the call, with a blank for each argument that is in doubt */
    LengthCalls lengths[SIDES];
    const char *start;        /* the parameter that it takes for a start, or NULL */
    const char *kept_default; /* one that is named like a start, and is left out */
    bool catches;             /* in C++, an exception that it throws says none */
} Binding;

typedef struct {
    Binding *list; /* the likeliest first */
    size_t count;
} Bindings;

/* All that its types allow and its names do not rule out. None if it cannot be a search. With
 * FROM_START declared, any further integer may be the start. */
Bindings bindings_of(const Function *function, unsigned declared);

/* The same, and those with the text first whatever the parameters are called. */
Bindings bindings_text_first(const Function *function, unsigned declared);

/* The call with a blank for each parameter. */
const char *form_of(const Function *function);

/* The clauses that follow from the binding, and from the meanings of its function's name. */
unsigned contract_of(const Binding *binding, unsigned meanings);

/* The first without gaps, or NULL. */
const Binding *first_complete(const Bindings *bindings);

/* For the user's expression, with the functions and the result that a survey of it found. */
Binding binding_of_call(const char *call, const Functions *used, bool cpp, unsigned declared);

/* Whether an answer can be read from this type, or from what is printed. */
bool is_readable(const Type *result);

/* Lowers the limits to what the result can express. */
void limit_by_result(Binding *binding);

#endif
