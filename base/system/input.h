/* A file or pipe of any size as a series of windows, each of which repeats the end of the last. */
#ifndef BASE_SYSTEM_INPUT_H
#define BASE_SYSTEM_INPUT_H

#include "base/basics.h"

typedef struct {
    const char *name;
    int file;
    uint64_t size;        /* 0 if it is not known */
    size_t overlap, step; /* a window is up to `overlap` old bytes and `step` new ones */
    const uint8_t *window;
    size_t window_size;
    uint64_t base; /* where in the input the window begins */
    bool begun;

    uint8_t *memory;  /* for what is read */
    uint8_t *mapping; /* or a part of a large file, which saves copying it */
    uint64_t mapped_from;
    size_t mapped_size;
} Input;

/* "-" is standard input. `wide` asks for windows of megabytes where that costs no copying. Each of
 * these dies on an error. */
Input input_open(const char *path, size_t overlap, bool wide);

/* False at the end. Even an empty input has one window. */
bool input_advance(Input *input);
void input_close(Input *input);

#endif
