/* Keeps the faults that are known, and sets their causes aside so that the run can go on. */
#ifndef CHECK_VERIFY_TRIAGE_H
#define CHECK_VERIFY_TRIAGE_H

#include "check/verify/evidence.h"

typedef struct {
    Evidence evidence;
    size_t fault; /* the caller's number for what it is a symptom of */
    Scope *scope; /* among those that are set aside, or NULL */
} Symptom;

typedef struct {
    Claims claimed; /* under the contract that its answers fit */
    Setup setup;    /* as it is now run, with more and more let through */
    KnownFaults aside;
    Allowed remedies;
    LIST_OF(Symptom) known;
    Program traced; /* its library is NULL until it is built, or if it cannot be */
    bool has_tried_tracing;
    unsigned version; /* goes up whenever the subject would be judged otherwise */
} Triage;

/* It points into itself, so it cannot be moved. */
void triage_begin(Triage *triage, const Setup *setup);

bool triage_knows(const Triage *triage, Kind kind);

/* Whether it can take no more symptoms. */
bool triage_is_full(const Triage *triage);

/* The symptom that a batch ended in, if that is known by its line or its memory; otherwise NULL. More of it
 * may then be set aside. `c` is the case, or NULL. */
const Symptom *triage_recognise(Triage *triage, const Finding *seen, const Case *c);

/* Sets a reduced finding aside. The result has the number of a known fault, or else `new_fault`. */
Symptom triage_add(Triage *triage, const Recheck *recheck, Finding *finding, size_t new_fault);

#endif
