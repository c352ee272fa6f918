/* One way to call a function in C or C++ with a text and a pattern. */
#ifndef CHECK_BINDING_BINDING_H
#define CHECK_BINDING_BINDING_H

#include "check/signature/signature.h"
#include "oracle/subject.h"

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
    bool doubtful;       /* what it takes for a length or an end may be something else */
    bool canonical;      /* (text, n, pattern, m) or (text, pattern), as --shape has them */
    bool as_strstr;      /* it takes what strstr or strnstr does, and gives a pointer */
    bool is_plain;       /* and of the very types that --shape has, so it needs no adapter */
} Binding;

typedef struct {
    Binding *list; /* the likeliest first */
    size_t count;
} Bindings;

/* All that its types allow and its names do not rule out. None if it cannot be a search. With
 * FROM_START declared, any further integer may be the start. */
Bindings bindings_of(const Function *function, unsigned declared);

/* The clauses that follow from the binding, and from the name of its function. */
unsigned contract_of(const Binding *binding, const char *name);

/* The first without gaps, or NULL. */
const Binding *first_complete(const Bindings *bindings);

/* For the user's expression, with the functions and the result that a survey of it found. */
Binding binding_of_call(const char *call, const Functions *used, bool cpp, unsigned declared);

/* Whether an answer can be read from this type, or from what is printed. */
bool is_readable(const Type *result);

/* Lowers the limits to what the result can express. */
void limit_by_result(Binding *binding);

#endif
