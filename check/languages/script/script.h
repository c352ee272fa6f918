/* A search in Python or JavaScript, run by a driver in the user's own interpreter. */
#ifndef CHECK_LANGUAGES_SCRIPT_SCRIPT_H
#define CHECK_LANGUAGES_SCRIPT_SCRIPT_H

#include "check/languages/open.h"

bool is_script(const char *name);

/* Fills in a subject that has its kind, name and the user's claims. Dies if it cannot. */
void bind_script(Subject *subject, const Spec *settings);

#endif
