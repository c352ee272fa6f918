/* What the papers prove, checked at each step of the real implementation. */
#ifndef ORACLE_INVARIANTS_H
#define ORACLE_INVARIANTS_H

#include "impl/kmpcheck.h"
#include "oracle/case.h"

/* The predicates are definitions, slow on purpose, so longer cases go unwatched. */
enum { LONGEST_WATCHED_PATTERN = 128, LONGEST_WATCHED_TEXT = 1024 };

/* Builds the table and finds every match with the watched copy of an algorithm. Stops at the first
 * violation, and writes its name and the state to `violation`. */
bool invariants_hold(const kmpcheck_algorithm *watched, Bytes pattern, Bytes text, char *violation,
                     size_t size);

#endif
