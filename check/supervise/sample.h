/* One case says little of what an option would mend, so it must hold for a sample of others. */
#ifndef CHECK_SUPERVISE_SAMPLE_H
#define CHECK_SUPERVISE_SAMPLE_H

#include "check/supervise/recheck.h"

typedef struct {
    Generator generator;
    Batch batch;
    size_t offered;
    size_t essential; /* the first cases, without which it shows nothing */
    bool tracks_unset;
} Sample;

/* The caller frees its batch. */
Sample sample_under(const Claims *claims);

/* Adds the case if it is claimed. */
void sample_case(Sample *sample, const Case *c);

/* Adds some of a stage's cases, but none with the empty pattern. */
void sample_stage(Sample *sample, void (*generate)(Generator *g));

#endif
