/* All that is known of one search, as plain data. */
#ifndef CHECK_SPEC_SPEC_H
#define CHECK_SPEC_SPEC_H

#include "base/words.h"
#include "oracle/subject.h"

typedef struct {
    const char *name, *exec; /* one of these */
    const char *symbol, *call;
    Claims claims;
    bool shape_given;
    Words flags; /* for the compiler */
} Spec;

#endif
