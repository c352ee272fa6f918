/* A file or pipe of any size as a series of windows, each of which overlaps the one before. */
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
    bool begun, backward;

    uint8_t *memory;  /* for what is read */
    uint8_t *mapping; /* or a part of a large file, which saves copying it */
    uint64_t mapped_from;
    size_t mapped_size;
} Input;

/* A wish, which is granted only for a large file that can be mapped. */
typedef enum { WINDOWS_USUAL, WINDOWS_OF_MEGABYTES, WINDOWS_FROM_THE_END } Windows;

/* "-" is standard input. Each of these dies on an error. */
Input input_open(const char *path, size_t overlap, Windows wish);

/* False at the end. Even an empty input has one window. */
bool input_advance(Input *input);
void input_close(Input *input);

#endif
