/* What can be learned of a subject from its code. */
#ifndef CHECK_LEARN_STUDY_H
#define CHECK_LEARN_STUDY_H

#include "check/learn/code.h"
#include "fuzz/stages/generator.h"

typedef struct {
    const char *obstacle; /* why nothing could be learned, or NULL */
    Learned learned;
    Code code; /* for a source, that of its traced build */
} Study;

Study study_subject(const Subject *subject);
void study_free(Study *study);

#endif
