/* A subject in any language: a command that reads "PATTERN_HEX TEXT_HEX" lines and answers each. */
#ifndef CLI_COMMAND_RUNNER_H
#define CLI_COMMAND_RUNNER_H

#include "runner.h"

Runner *command_runner_open(const Target *target);

#endif
