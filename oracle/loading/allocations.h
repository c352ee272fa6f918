/* Makes one of a subject's allocations fail. */
#ifndef ORACLE_LOADING_ALLOCATIONS_H
#define ORACLE_LOADING_ALLOCATIONS_H

#include "oracle/judge.h"

/* A set of places that allocate, each with a rough size. */
typedef struct {
    uint8_t bits[128];
} AllocationSites;

/* Plain data, so that it can cross between processes. */
typedef struct {
    size_t failing, made;   /* in the case at hand; none fails if that is 0 */
    AllocationSites spared; /* these never fail */
    size_t site;            /* of the last that did */
} Allocations;

void add_allocation_site(AllocationSites *sites, size_t site);

/* Sends the library's calls of malloc, new and their kin through `allocations`, and tells the judge of
 * each that fails. False if it calls none. */
bool watch_allocations(void *library, Allocations *allocations, Judge *judge);

#endif
