/* For a search that prints its matches: its output, as offsets. */
#ifndef ORACLE_PRINTED_H
#define ORACLE_PRINTED_H

#include "base/buffer.h"

/* From now on, this process's standard output is kept and not shown. */
void capture_printing(void);

/* Appends each offset in the output, as an intmax_t: every number, or only the labelled ones. */
void read_printed(const uint8_t *output, size_t size, bool labelled, Buffer *offsets);

/* The same for what was printed since the last time. False if there was no room for all of it. */
bool take_printed(bool labelled, Buffer *offsets);

#endif
