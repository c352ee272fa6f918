/* The ways in which a search's contract may differ from the plain one. They combine. */
#ifndef ORACLE_CONTRACT_CLAUSES_H
#define ORACLE_CONTRACT_CLAUSES_H

#include "base/basics.h"

/* A contract is a set of these. With none it is the exact search of bytes, with overlaps. */
typedef enum {
    IGNORE_CASE = 1 << 0,
    NO_OVERLAP = 1 << 1,
    BOUNDED = 1 << 2,
    FROM_START = 1 << 3,
    UNIT_16 = 1 << 4,
    UNIT_32 = 1 << 5,
    THREADS = 1 << 6,

    /* These say what a subject is asked, and so belong to no case. */
    LAST_MATCH = 1 << 7,
    ANY_START = 1 << 8,
    UNIT_8 = 1 << 9,
    IGNORE_NAME = 1 << 10, /* its name declares none of the others */
} Clause;

enum {
    WIDE = UNIT_16 | UNIT_32,
    ANY_UNIT = UNIT_8 | WIDE,
    /* Those on which the right answer to a case depends. */
    DEFINING = IGNORE_CASE | NO_OVERLAP | BOUNDED | FROM_START | WIDE,
};

static inline size_t unit_size(unsigned contract)
{
    if (contract & UNIT_32)
        return 4;
    return contract & UNIT_16 ? 2 : 1;
}

static inline unsigned unit_clause(size_t size)
{
    if (size == 4)
        return UNIT_32;
    return size == 2 ? UNIT_16 : UNIT_8;
}

/* The name of the option that gives it, such as "unit". */
const char *clause_option(Clause clause);

/* Such as " --last --unit 2", with a blank before each; and the same in words. Both are "" for none,
 * and last as long as the task. */
const char *contract_options(unsigned contract);
const char *contract_in_words(unsigned contract);

#endif
