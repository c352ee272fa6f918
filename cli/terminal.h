/* Progress and colour, which only a terminal gets. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "support.h"

/* Replaces the progress line, a few times a second at most and never for quick work. */
void progress(const char *message, ...) PRINTF_LIKE(1);
void progress_clear(void);

/* Prints PASS or FAIL on standard output. */
void print_verdict(bool passed);

/* Prints a line that may hold anyone's bytes. */
void print_line(const char *message, ...) PRINTF_LIKE(1);

/* Dies if anything written to standard output was lost. */
void flush_output(void);

#endif
