/* What recipes build with. Like the builder's, what these draw is part of a released format. */
#ifndef FUZZ_INPUTS_SCENERY_H
#define FUZZ_INPUTS_SCENERY_H

#include "fuzz/builder.h"

/* What a search has to get through. */
typedef enum {
    FILL_FOREIGN,
    FILL_LETTER,  /* one byte of the pattern */
    FILL_PERIODS, /* the pattern's period, so that a target continues it */
    FILL_WORD,
    FILL_SAME_MISS,
    FILL_ANY_MISSES,
    FILL_MATCHES, /* a count then shows a match that is lost at any offset */
    FILL_MIXED,   /* near misses, and now and then a match */
    FILL_SPLICES,
    FILL_BURSTS, /* crowds and calm stretches in turn, for searches that adapt */
} Filler;

/* What it meets after that. */
typedef enum {
    NO_TARGET,
    A_MATCH,
    ONE_FLAW,
    TWO_FLAWS,       /* that cancel in a sum or an exclusive-or */
    SWAPPED_LETTERS, /* which a polynomial hash misses in a Thue-Morse word */
    A_PREFIX,
    A_SUFFIX,
} Target;

/* Fills the empty pattern with one of 16 kinds of word. Returns its period, or any length up to m if
 * it has none to speak of; never 0. */
size_t add_pattern(CaseBuilder *b, unsigned kind, size_t m);

/* Appends exactly `length` bytes. Up to `gap` foreign bytes part the windows of a crowd. */
void add_filler(CaseBuilder *b, Filler filler, size_t length, size_t period, size_t gap);

/* `at` is the offset in the pattern of the flaw or the cut. */
void add_target(CaseBuilder *b, Target target, size_t at);

#endif
