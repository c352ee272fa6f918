/* From what the user names to a subject that is ready to run. */
#ifndef CHECK_BINDING_OPEN_H
#define CHECK_BINDING_OPEN_H

#include "base/words.h"
#include "oracle/subject.h"

typedef struct {
    const char *name, *exec; /* one of these */
    const char *symbol, *call;
    Claims claims;
    bool shape_given;
    Words flags; /* for the compiler */
} SubjectSettings;

/* Finds the function and how to call it. Dies with a next step if it cannot. */
Subject subject_open(const SubjectSettings *settings);
void subject_free(Subject *subject);

#endif
