/* The second input format: a few bytes that describe long cases, and several calls in a row. */
#ifndef FUZZ_INPUTS_RECIPE_H
#define FUZZ_INPUTS_RECIPE_H

#include "fuzz/builder.h"

enum { RECIPE_HEADER = 8, RECIPE_STEP = 12 };

typedef struct {
    CaseBuilder *builder;
    uint8_t header[RECIPE_HEADER];
    Bytes steps; /* those still to come */
    size_t calls;
    size_t period; /* of the pattern, but for its flaw; or any length of a prefix */
} Recipe;

Recipe recipe_open(const uint8_t *data, size_t size, CaseBuilder *builder);

/* The next call, which points into the builder. False after the last, and at one whose pattern and
 * text would pass `room` bytes; that costs no more than `room` to find out. */
bool recipe_next(Recipe *recipe, size_t room, Case *c);

/* Appends a recipe for a varied pattern of m, at this offset in a text of n. What comes before it is filler, or
 * a crowd of near misses. False if no recipe can hold these sizes. */
bool write_recipe(Buffer *out, size_t m, size_t offset, size_t n, bool is_crowded,
                  bool is_mirrored);

#endif
