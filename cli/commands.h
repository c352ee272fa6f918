/* Each command returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options.h"

enum { EXIT_NOT_FOUND = 1, EXIT_FAULT = 1, EXIT_DISAGREEMENT = 3 };

int command_find(const Options *options);
int command_explain(const Options *options);
int command_vectors(const Options *options);
int command_verify(const Options *options);
int command_fuzz(const Options *options);

#endif
