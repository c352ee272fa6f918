/* From what the user names to a subject that is ready to run. */
#ifndef CHECK_LANGUAGES_OPEN_H
#define CHECK_LANGUAGES_OPEN_H

#include "check/spec/spec.h"

/* Finds the function and how to call it. Dies with a next step if it cannot. */
Subject subject_open(const Spec *settings);
void subject_free(Subject *subject);

#endif
