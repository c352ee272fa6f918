/* A file that the user names for a result. What it held is never cut short or lost. */
#ifndef BASE_SYSTEM_OUTPUT_H
#define BASE_SYSTEM_OUTPUT_H

#include "base/text.h"

typedef enum {
    OUTPUT_INSPECT, /* nothing is made or changed */
    OUTPUT_REPLACE,
    OUTPUT_EXTEND, /* other runs wait until it is closed */
} OutputUse;

typedef struct {
    char *path; /* with its links followed */
    int file;
    bool stream; /* a device, a pipe, or an open file such as /dev/stdout: only ever added to */
    bool made;
    Buffer content; /* what it holds; nothing for a stream or a missing file */
} Output;

/* These two return NULL, or what went wrong. Close it either way. */
const char *output_open(Output *output, const char *path, OutputUse use);
const char *output_write(Output *output, const Buffer *content);
void output_close(Output *output);

/* Whether both lead to one regular file, or to one that does not exist yet. */
bool is_same_file(const char *a, const char *b);

#endif
