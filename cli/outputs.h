/* What --save and --junit may write to. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "options.h"

/* Dies unless each is no input, can be written, and holds nothing but its own kind. Writes nothing. */
void check_outputs(const Options *options);

#endif
