/* For a search that prints its matches: its output, as offsets. */
#ifndef ORACLE_PRINTED_H
#define ORACLE_PRINTED_H

#include "oracle/case.h"

/* From now on, this process's standard output is kept and not shown. */
void capture_printing(void);

/* Appends each offset in the output, as an intmax_t: every number, or only the labelled ones. */
void read_printed(const uint8_t *output, size_t size, bool labelled, Buffer *offsets);

/* The same for what was printed since the last time. False if there was no room for all of it. */
bool take_printed(bool labelled, Buffer *offsets);

/* Whether the pattern or the text, if the search prints it, could make another number seem an offset. */
bool case_holds_label(const Case *c);

#endif
