/* Keeps a slow subject's run short, by leaving out cases. A search of ordinary speed loses none. */
#ifndef CHECK_VERIFY_PACE_H
#define CHECK_VERIFY_PACE_H

#include "oracle/case.h"

/* A batch is paused after this many seconds, so that the pace can be adjusted. */
#define PACE_SLICE 0.5

typedef struct {
    size_t m, n;
    bool repetitive;
} Ceiling;

typedef struct {
    bool patient;     /* never thin a stage out */
    double allowance; /* the subject's seconds in one stage, before it is thinned out */
    double spent, budget;
    size_t stride, weighed; /* one case in `stride` is run */
    Ceiling ceilings[32];
    size_t ceiling_count;
} Pace;

Pace pace_start(bool patient);
void pace_begin_stage(Pace *pace);

/* The verdict is in, so less is spent on what else there may be. */
void pace_hurry(Pace *pace);

/* Returns how many times thinner the stage has just become: mostly 1. */
size_t pace_spend(Pace *pace, double seconds);

/* This case took too much time or memory, and so would others like it. */
void pace_lower_ceiling(Pace *pace, const Case *c);

/* The subject is slow, and perhaps because of cases like this one. */
void pace_suspect(Pace *pace, const Case *c);

/* Whether the case is under every ceiling, and among the one in `stride` that are kept. */
bool pace_admits(Pace *pace, const Case *c, size_t stride);

#endif
