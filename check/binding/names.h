/* What the names of a function and of its parameters suggest. */
#ifndef CHECK_BINDING_NAMES_H
#define CHECK_BINDING_NAMES_H

#include "oracle/subject.h"

typedef enum { NO_SIDE, TEXT_SIDE, PATTERN_SIDE } NamedSide;

/* The argument that a parameter belongs to. `sure` tells "needle" from "p". */
NamedSide side_of_name(const char *parameter, bool *sure);

bool names_a_length(const char *parameter);
bool names_an_end(const char *parameter);

/* Such as a start or flags: an integer that is no length. */
bool names_a_setting(const char *parameter);

/* These take a function's name, with or without its scopes. */
bool names_a_search(const char *function);
bool names_another_job(const char *function);      /* comparing, copying, making a table, ... */
bool names_a_folding_search(const char *function); /* one that ignores case */
bool names_a_string_search(const char *function);  /* a NUL ends its text, whatever the length */
bool names_a_libc_search(const char *function);    /* it must say none as libc does */
bool hints_at_last(const char *function);

/* Those of the shapes, as in READ_AS, that the name leaves open. */
unsigned shapes_for_name(const char *function, unsigned shapes);

#endif
