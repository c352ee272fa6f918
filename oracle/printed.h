/* For a search that prints its matches: this process's standard output, as numbers. */
#ifndef ORACLE_PRINTED_H
#define ORACLE_PRINTED_H

#include "base/buffer.h"

/* From now on, standard output is kept and not shown. */
void capture_printing(void);

/* Appends each number printed since, as an intmax_t. False if there was no room for all of it. */
bool take_printed_numbers(Buffer *numbers);

#endif
