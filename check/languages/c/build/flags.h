/* What follows -- on the command line, sorted by the step of a build that it belongs to. */
#ifndef CHECK_LANGUAGES_C_BUILD_FLAGS_H
#define CHECK_LANGUAGES_C_BUILD_FLAGS_H

#include "check/spec/target.h"

typedef struct {
    Words sources;   /* the subject's first */
    Words compiling; /* for every source */
    Words *own;      /* for each source, as from a compilation database */
    Words linking;
    const char *language; /* what -x says, or NULL */
    const Target *target;
    bool subject_is_cpp; /* whatever its ending */
} Flags;

/* Refuses the task if a flag lacks its value. */
Flags flags_sort(const char *subject, const Words *given);
void flags_add_source(Flags *flags, const char *path);

/* For flags that have been sorted. */
Words without_preprocessor_flags(const Words *flags);

/* The same flags, with what `move` makes of each path in them. */
Words move_flags(const Words *flags, const char *(*move)(const char *path, const char *folder),
                 const char *folder);

/* By its ending, in either case, but that .c is C and .C is C++. */
bool is_source(const char *path);
bool is_header(const char *path);
bool is_cpp_source(const char *path);

/* Whether one of the sources is C++. A header is in the subject's language. */
bool flags_say_cpp(const Flags *flags, size_t source);
bool flags_use_cpp(const Flags *flags);

#endif
