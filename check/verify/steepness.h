/* Decides from rounds of noisy timings whether the work of a search is quadratic. */
#ifndef CHECK_VERIFY_STEEPNESS_H
#define CHECK_VERIFY_STEEPNESS_H

#include "base/basics.h"

/* A change of strategy can make one doubling steep, so it takes two in a row. */
enum { DOUBLINGS = 2, SIZES_COMPARED = DOUBLINGS + 1 };

/* All zeros is one with no rounds yet. */
typedef struct {
    size_t rounds;
    int leads[DOUBLINGS]; /* the rounds in which each was steep, less those in which it was not */
    double factor;        /* of the last doubling, when it was last steep */
} Steepness;

typedef enum { UNDECIDED, CONFIRMED, UNCONFIRMED } SteepnessVerdict;

/* Whether a cost grew by too much for linear work, when m and n were doubled. */
bool is_steep(double before, double after);

/* The costs of one call at each size, from the smallest up. */
void steepness_add_round(Steepness *steepness, const double costs[SIZES_COMPARED]);

SteepnessVerdict steepness_verdict(const Steepness *steepness);

#endif
