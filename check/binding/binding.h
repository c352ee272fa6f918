/* The binder: from signatures in any language to the function that is the search, and the ways in which
 * that can be called. It only reads types and names, and runs nothing. */
#ifndef CHECK_BINDING_BINDING_H
#define CHECK_BINDING_BINDING_H

#include "check/binding/names.h"
#include "check/spec/spec.h"

/* One of those ways, and what follows from it. */
typedef struct {
    Call call;
    Type result;
    bool text_terminated, pattern_terminated;
    bool has_end_in_string; /* a parameter says where to stop in a terminated text */
    bool has_lengths;       /* the call names n or m */
    size_t max_text, max_pattern;
    uint64_t max_start;  /* 0 if it takes none */
    size_t unit;         /* 0 if the types do not say */
    bool of_characters;  /* so that no unit is above U+10FFFF */
    bool may_be_bounded; /* its text has a length of its own, and need not be read for it */
    int rank;            /* by names and order: the higher, the likelier */
    size_t gaps;         /* arguments that only the user can give */
    bool canonical;      /* (text, n, pattern, m) or (text, pattern), as --shape has them */
    bool as_strstr;      /* it takes what strstr or strnstr does, and gives a pointer */
    bool is_plain;       /* and of the very types that --shape has, so it needs no adapter */
    bool is_pattern_first;
    const char *start;        /* the parameter that it takes for a start, or NULL */
    const char *kept_default; /* one that is named like a start, and is left out */
} Binding;

typedef struct {
    Binding *list; /* the likeliest first */
    size_t count;
    bool is_ordered; /* by --shape or by libc's very name, so that the order is beyond doubt */
} Bindings;

/* All that its types allow and its names do not rule out. None if it cannot be a search. With
 * FROM_START declared, any further integer may be the start. */
Bindings bindings_of(const Function *function, unsigned declared);

/* The same, as far as the user's options agree. --shape overrides the names. */
Bindings bindings_as_told(const Function *function, const Spec *told);

/* The first without gaps, or NULL. */
const Binding *first_complete(const Bindings *bindings);

/* The clauses that follow from the binding, and from the meanings of its function's name. */
unsigned contract_of(const Binding *binding, unsigned meanings);

/* Whether an answer can be read from this type, or from what is printed. */
bool is_readable(const Type *result);

/* These lower its limits: to a length, and to what its result can express. */
void limit_lengths(Binding *binding, uint64_t most);
void limit_by_result(Binding *binding);

/* Those of this name, or all for NULL. A method comes joined with a constructor. */
Functions functions_named(const Functions *all, const char *wanted);

/* Those that are likeliest to be the search; none if no function can be one. With `are_wanted`, the user
 * has named them, so any can. */
Functions likeliest_searches(const Functions *functions, bool are_wanted, const Spec *told);

/* Whether the names of its parameters point to a text and to a pattern. */
bool names_both_sides(const Call *call);

size_t count_named(const Functions *functions, const char *name);

#endif
