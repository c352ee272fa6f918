/* What the names of a function and of its parameters suggest. */
#ifndef CHECK_BINDING_NAMES_H
#define CHECK_BINDING_NAMES_H

#include "oracle/subject.h"

typedef enum { NO_SIDE, TEXT_SIDE, PATTERN_SIDE } NamedSide;

/* The argument that a parameter belongs to. `sure` tells "needle" from "p". */
NamedSide side_of_name(const char *parameter, bool *sure);

bool names_a_length(const char *parameter);
bool names_an_end(const char *parameter);

/* Such as a start or flags: an integer that is no length. */
bool names_a_setting(const char *parameter);

bool names_a_start(const char *parameter);

/* These take a function's name, with or without its scopes. */
bool names_a_search(const char *function);
bool names_another_job(const char *function);      /* comparing, copying, making a table, ... */
bool names_a_folding_search(const char *function); /* one that ignores case */
bool names_a_bounded_search(const char *function); /* a NUL ends its text, whatever the length */
bool names_a_last_search(const char *function);
bool names_a_libc_search(const char *function); /* it must say none as libc does */

/* The first function in a call whose name is a search's, or "". */
const char *name_in_call(const char *call);

/* Those of the shapes, as in READ_AS, that the contract and the function's name leave open. The name may
 * be NULL, and the call then says what it can. */
unsigned shapes_for_name(const char *function, const char *call, unsigned contract,
                         unsigned shapes);

/* Those that the contract allows. */
unsigned shapes_for_contract(unsigned contract, unsigned shapes);

enum { MOST_MISMATCHES = 8 };

/* Among several searches, one with fewer of these is the one that is meant: the clauses that it has by
 * its name and types and that are not declared, and those that are declared and that it lacks. */
unsigned count_mismatches(const char *function, unsigned own, unsigned declared);

#endif
