/* What experiments show of a reduced finding, and whether two findings are symptoms of one fault. */
#ifndef CHECK_VERIFY_EVIDENCE_H
#define CHECK_VERIFY_EVIDENCE_H

#include "check/learn/branches.h"
#include "check/verify/neighbours.h"

typedef struct {
    Finding finding;
    Neighbours neighbours;
    Scope scope;
    FaultPath path;
    LIST_OF(uint64_t) sites; /* at which it has been let through */
    bool needs_outside;      /* its wrong reply comes from bytes outside the arguments */
} Evidence;

Traits traits_of_case(const Case *c, Shape shape);

/* `traced` is the traced build, or NULL. */
Evidence gather_evidence(const Recheck *recheck, const Program *traced, const Finding *finding);

/* The same check failed at one line, or on the same memory. This needs no experiment. */
bool is_same_misuse(const Finding *seen, const Finding *known);

/* Why two findings are one fault, the weakest reason first. */
typedef enum { UNRELATED, SAME_NEEDS, ONE_BRANCH, ONE_CAUSE } Kinship;

Kinship kinship_of(const Recheck *recheck, const Evidence *fresh, const Evidence *known);

#endif
