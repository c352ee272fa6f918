/* What follows -- on the command line, sorted by the step of a build that it belongs to. */
#ifndef CHECK_SUBJECT_FLAGS_H
#define CHECK_SUBJECT_FLAGS_H

#include "base/words.h"

typedef struct {
    Words sources;     /* the subject's first */
    Words compiling;   /* for every source */
    Words standard[2]; /* for C alone, and for C++ alone */
    Words linking;
    const char *language; /* what -x says, or NULL */
} Flags;

Flags flags_sort(const char *subject, const Words *given);
void flags_free(Flags *flags);

bool is_source(const char *path);

/* Whether one of the sources is C++. A header is in the subject's language. */
bool flags_say_cpp(const Flags *flags, size_t source);

#endif
