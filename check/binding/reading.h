/* Which clauses and readings of its answer a search has, by the options and by its name. */
#ifndef CHECK_BINDING_READING_H
#define CHECK_BINDING_READING_H

#include "check/binding/names.h"
#include "oracle/subject.h"

/* A set of shapes has a bit for each. */
#define READ_AS(shape) (1U << (shape))
#define OFFSET_SHAPES (READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX))
#define NUMBER_SHAPES (OFFSET_SHAPES | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL))

typedef struct {
    const char *name;  /* the function's that they come from */
    unsigned meanings; /* only those that bear on the contract and the answer */
} Naming;

/* `function` is the search's name if that is known, and `call` the user's own if there is one. With
 * IGNORE_NAME declared it has no meanings. */
Naming naming_of(const char *function, const char *call, unsigned declared);

/* Whether it is one of libc's searches by its very name, and so is called as that is. */
bool has_libcs_name(const char *function, unsigned declared);

/* Those that these meanings declare, whatever the search's types. */
unsigned clauses_of_name(unsigned meanings);

/* Those of the shapes that the contract allows; and those that the name leaves open too. */
unsigned shapes_for_contract(unsigned contract, unsigned shapes);
unsigned shapes_for_name(unsigned meanings, unsigned contract, unsigned shapes);

/* A number that is never above 1 is a yes or no, or a count or offset that is wrong. This says whether
 * to take it for the first. `maximum` is its type's, or 0 if that is not known. */
bool may_mean_yes_or_no(unsigned meanings, uint64_t maximum);

enum { MOST_MISMATCHES = 8 };

/* Among several searches, one with fewer of these is the one that is meant: the clauses that it has by
 * its name and types and that are not declared, and those that are declared and that it lacks. */
unsigned count_mismatches(unsigned own, unsigned declared);

#endif
