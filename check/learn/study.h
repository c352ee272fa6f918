/* What can be learned of a subject from its code. */
#ifndef CHECK_LEARN_STUDY_H
#define CHECK_LEARN_STUDY_H

#include "check/learn/code.h"
#include "check/supervise/program.h"

typedef struct {
    const char *obstacle; /* why nothing could be learned, or NULL */
    Learned learned;
    Program traced; /* if it offers coverage */
    Code code;      /* of that, or else its own */
} Study;

Study study_program(const Setup *setup);

#endif
