/* Progress and colour, which only a terminal gets. */
#ifndef BASE_SYSTEM_TERMINAL_H
#define BASE_SYSTEM_TERMINAL_H

#include "base/text.h"

/* Replaces the progress line, a few times a second at most and never for quick work. */
#define progress(...) (progress_is_due() ? progress_show(format(__VA_ARGS__)) : (void)0)
bool progress_is_due(void);
void progress_show(char *line);
void progress_clear(void);

/* Sends standard output to a file, from which another process passes it on and shows the progress. */
void divert_output(int file);

/* Prints PASS or FAIL on standard output. */
void print_status(bool passed);

/* Prints a line that may hold anyone's bytes. */
#define print_line(...) print_safely(format(__VA_ARGS__))
void print_safely(char *text);

/* Dies if anything written to standard output was lost. */
void flush_output(void);

#endif
