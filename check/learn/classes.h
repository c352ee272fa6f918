/* Learns from a search's path which lengths and offsets it treats apart. */
#ifndef CHECK_LEARN_CLASSES_H
#define CHECK_LEARN_CLASSES_H

#include "check/supervise/runner.h"
#include "fuzz/stages/sizes.h"

/* Adds to `sizes`, in which `allocates` must be set. Gives what is in the way, or NULL. */
const char *learn_sizes(const Setup *setup, const Learned *learned, Effort effort, Sizes *sizes);

#endif
