/* Errors that end the program: its misuse, or a broken promise of its own. What only one task cannot get
 * past is refused instead; see task.h. */
#ifndef BASE_FATAL_H
#define BASE_FATAL_H

#include "base/basics.h"

/* On standard error, after the program's name. It may hold anyone's bytes. */
void print_complaint(const char *message);

/* Prints the message and exits with EXIT_CANNOT_CHECK. */
#define die(...) die_with(format(__VA_ARGS__))
_Noreturn void die_with(char *message);

/* For a program that is a single task. */
void die_if_refused(void);

#endif
