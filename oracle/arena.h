/* Guarded memory for one argument. The subject sees it read-only, between unreadable pages; under
 * ASan every byte outside the argument is poisoned as well, also when its length is 0. */
#ifndef ORACLE_ARENA_H
#define ORACLE_ARENA_H

#include "oracle/case.h"

/* Unless the whole is asked for, only this much at each end of a huge run can be read. */
#define RUN_FRINGE (256 * KIB)

#define PAGE (64 * KIB) /* a multiple of every page size that Linux uses */

/* The units that are set on each side of an argument: without bait, and for a pattern of m with it. */
enum { PLAIN_MARGIN = 64, MOST_BAIT = 4096 };

static inline size_t bait_margin(size_t m)
{
    return smaller(2 * m + PLAIN_MARGIN, MOST_BAIT);
}

/* All zeros is an empty arena. */
typedef struct {
    uint8_t *writable, *readable; /* two views of the same pages, so placing needs no system call */
    size_t capacity;
    uint8_t *huge; /* a mapping of its own, for a huge argument */
    size_t huge_size;
    const uint8_t *argument;
    size_t length;        /* in bytes, with terminator and padding */
    size_t before, after; /* what else may be read, on each side of that */
} Arena;

typedef struct {
    bool terminated; /* a NUL follows the bytes */
    size_t padding;  /* and then this many that may be read */
    size_t lead;     /* as many may be read before them */
    size_t block;    /* if not 0, so may each aligned block of this size that holds one of them */
    bool inert;      /* what lies around them can be no part of a match */
    bool whole_run;
    size_t bait;
    const Bytes *pattern; /* what the bait is made of */
    Terms terms;          /* for the units that the bytes stand for */
} Surroundings;

/* The result stays valid until the next call on this arena. */
const uint8_t *arena_place(Arena *arena, const Bytes *bytes, Spot spot, const Surroundings *around);
void arena_free(Arena *arena);

/* Whether two arguments past 2^32 units of this size fit under the limit on address space. */
bool arena_has_room_for_gigabytes(size_t unit);

#endif
