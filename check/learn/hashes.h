/* Finds collisions of a search's own hash, from the values that it compares. */
#ifndef CHECK_LEARN_HASHES_H
#define CHECK_LEARN_HASHES_H

#include "check/supervise/runner.h"
#include "fuzz/stages/sizes.h"

/* Offers each as a pattern and a text. The classes of `sizes` give lengths to try. True if the search seems to
 * trust a hash: once that agrees, it does no more for a long pattern than for a short one. */
bool offer_collisions(Generator *g, const Setup *setup, const Sizes *sizes);

#endif
