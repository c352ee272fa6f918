/* A subject in any language: a command that reads "PATTERN_HEX TEXT_HEX" lines and answers each. */
#ifndef CLI_COMMAND_RUNNER_H
#define CLI_COMMAND_RUNNER_H

#include "runner.h"

Runner *command_runner_open(const Target *target);

/* The easy first request, which tells a command that cannot be checked from a search with a fault.
 * Only the process of a fresh job does not get it. The case points into `letters`. */
Case command_greeting(const Claims *claims, Buffer *letters);

#endif
