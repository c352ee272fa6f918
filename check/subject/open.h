/* From what the user names to a subject that is ready to run. */
#ifndef CHECK_SUBJECT_OPEN_H
#define CHECK_SUBJECT_OPEN_H

#include "base/words.h"
#include "oracle/subject.h"

typedef struct {
    const char *name, *exec; /* one of these */
    const char *symbol;
    Claims claims;
    bool shape_given;
    Words flags; /* for the compiler */
} SubjectSettings;

/* Compiles a source and finds its function. Dies with a next step if it cannot. */
Subject subject_open(const SubjectSettings *settings);
void subject_free(Subject *subject);

/* False if it is no source, was built by clang already, or clang has no runtime. */
bool subject_rebuild_with_clang(Subject *subject);

#endif
