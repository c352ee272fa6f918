/* Finds the values of one size at which a search does something that it does at no smaller value. */
#ifndef CHECK_LEARN_CLIMB_H
#define CHECK_LEARN_CLIMB_H

#include "check/learn/prober.h"
#include "fuzz/stages/sizes.h"

typedef struct Climb Climb;
struct Climb {
    Trial base;
    Trial (*trial_at)(const Climb *self, size_t value);
    Lengths rungs; /* the values to try first */
    size_t floor;  /* no step below this is of interest */
};

typedef struct {
    size_t value;
    bool is_novel; /* what it first does there has been no step of an earlier climb */
} Step;

typedef LIST_OF(Step) Steps;

/* Those values, from the least. The lowest rung is not among them. A search that is slow to probe may leave
 * some above where they really lie. `known` has the events of earlier steps, and gains these. */
Steps climb(Prober *prober, const Climb *plan, Lengths *known);

#endif
