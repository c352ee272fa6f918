/* Tells a new fault from one that is known, and sets its cause aside so that the run can go on. */
#ifndef CHECK_VERIFY_TRIAGE_H
#define CHECK_VERIFY_TRIAGE_H

#include "check/supervise/recheck.h"

typedef struct {
    Finding finding;
    Scope scope;
} SeenFault;

typedef struct {
    Claims claimed; /* under the contract that its answers fit */
    Setup setup;    /* as it is now run, with more and more let through */
    KnownFaults aside;
    Allowed remedies;
    SeenFault known[MOST_SCOPES];
    size_t known_count;
    unsigned version; /* goes up whenever the subject would be judged otherwise */
} Triage;

/* It points into itself, so it cannot be moved. */
void triage_begin(Triage *triage, const Setup *setup);

/* Whether a case can still show something new. */
bool triage_admits(const Triage *triage, const Case *c, const Truth *truth);

bool triage_knows(const Triage *triage, Kind kind);

/* Whether a batch ended in a fault that is known by its line. More of it may then be set aside. */
bool triage_recognises(Triage *triage, const Finding *seen);

/* Whether it is a known check at one more line. Those are set aside at once, to be reported last if
 * there is room, so that they crowd out no other fault. The second takes one up again. */
bool triage_postpones(Triage *triage, const Finding *seen);
void take_up_site(KnownFaults *aside, uint64_t site);

/* Sets a reduced finding aside. False if it seems only another face of a known fault. */
bool triage_add(Triage *triage, const Recheck *recheck, Finding *finding);

/* For a reduced finding. What the shrinker left is needed, unless a variation shows that it is not. */
Scope scope_of(const Recheck *recheck, const Finding *finding);

#endif
