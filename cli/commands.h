/* Each command returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/options.h"

enum { EXIT_NOT_FOUND = 1, EXIT_FAULT = 1, EXIT_DISAGREEMENT = 3 };

int command_find(Options *options);
int command_explain(Options *options);
int command_vectors(Options *options);
int command_verify(Options *options);
int command_init(Options *options);
int command_fuzz(Options *options);

#endif
