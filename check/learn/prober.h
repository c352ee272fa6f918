/* Runs cases in the build of a search that logs its path. That build has no sanitizers and is not the one
 * that is judged, so nothing that happens in it is a verdict. */
#ifndef CHECK_LEARN_PROBER_H
#define CHECK_LEARN_PROBER_H

#include "check/supervise/path_log.h"
#include "check/supervise/runner.h"

/* The events of one call, in this machine's byte order. */
typedef struct {
    const Event *list;
    size_t count;
} Events;

typedef struct {
    Program program;
    Setup setup;
    Runner *runner;
    Batch batch; /* the cases to come */
    int file;
    PathLog *log;
    LIST_OF(Events) paths; /* of each case of the last run */
    double steps;          /* that the last run took */
    double allowance;      /* of steps, for all runs; bytes and processes are charged as some */
    size_t mishaps;
    bool cuts_scans; /* a call is ended once it only repeats itself */
    BatchSettings settings;
} Prober;

/* Gives what is in the way, or NULL. A built-in is asked this question, and any other search its own. It points
 * into itself, so it cannot be moved. */
const char *prober_open(Prober *prober, const Setup *setup, Question question, double allowance);
void prober_close(Prober *prober);

bool prober_is_spent(const Prober *prober);

/* The case is put under the search's claims. False if it lies outside them. */
bool prober_add(Prober *prober, Case c);

/* Runs the cases that were added. `watched` is as in a PathLog. A call that fails has the events up to there,
 * and those after too many failures have none. */
void prober_run(Prober *prober, uint64_t watched);

static inline uint64_t event_slot(const Event *event)
{
    return event->what >> SLOT_SHIFT;
}

static inline Outcome event_outcome(const Event *event)
{
    return (Outcome)(event->what & OUTCOME_MASK);
}

#endif
