/* A pattern and a text that share their memory, as when a caller searches a buffer for a part of itself. */
#ifndef ORACLE_OVERLAY_H
#define ORACLE_OVERLAY_H

#include "oracle/case.h"

/* Whether a NUL follows each argument. */
typedef struct {
    bool pattern, text;
} Terminators;

/* The one stretch that holds both. Its offsets and its size count units. */
typedef struct {
    size_t pattern, text, size;
    bool is_terminated;
} Overlay;

/* Whether they touch where the placement says, and agree in each unit that they share. */
bool can_overlay(const Case *c, Terminators ends);

/* For a case that can. `bytes` is emptied, and gets the stretch. */
Overlay overlay_of(const Case *c, Terminators ends, Buffer *bytes);

#endif
