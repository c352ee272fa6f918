/* Where in a case an edit is worth trying. */
#include "fuzz/shrink/passes.h"

#include "oracle/truth.h"

#include <string.h>

enum { FEW_PLACES = 6, LONGEST_OVERHANG = 4096 };

static void add_place(Places *places, size_t at, size_t last)
{
    for (size_t i = 0; i < places->count; i++)
        if (places->at[i] == at)
            return;
    if (at <= last)
        places->at[places->count++] = at;
}

Places places_in(const Bytes *bytes, size_t size)
{
    Places places = {.count = 0};
    if (size > bytes->size)
        return places;
    size_t last = bytes->size - size;
    size_t most = bytes->size > LONG_INPUT ? FEW_PLACES : MOST_PLACES;
    size_t runs = 0;
    for (size_t i = 1; i < last; i++)
        runs += bytes->data[i] != bytes->data[i - 1];
    add_place(&places, 0, last);
    add_place(&places, last, last);
    size_t stride = runs / (most - 1) + 1;
    for (size_t i = 1, run = 0; i < last && places.count < most; i++)
        if (bytes->data[i] != bytes->data[i - 1] && run++ % stride == 0)
            add_place(&places, i, last);
    return places;
}

/* The first offset at which the pattern matches as far as the text goes, but does not fit. */
static size_t overhang(const Case *c)
{
    size_t n = c->text.size;
    for (size_t kept = smaller(smaller(c->pattern.size, LONGEST_OVERHANG), n + 1); kept > 1; kept--)
        if (memcmp(c->text.data + n - (kept - 1), c->pattern.data, kept - 1) == 0)
            return n - (kept - 1);
    return NONE;
}

Places likely_windows(const Shrinker *s)
{
    const Case *c = current(s);
    Case flat = {bytes_of(c->pattern.data, c->pattern.size), bytes_of(c->text.data, c->text.size),
                 c->placement, c->terms};
    size_t last = c->text.size - smaller(c->pattern.size, c->text.size);
    bool cheap = c->pattern.size <= LONG_INPUT;
    Truth truth = truth_of(&flat, ASKING(cheap ? LAST : FIRST), NULL);
    size_t guesses[] = {truth.first, s->tester->suspect, truth.last, last, 0};
    Places windows = {.count = 0};
    for (size_t i = 0; i < COUNT_OF(guesses); i++)
        add_place(&windows, guesses[i], last);
    if (c->placement.is_shared && c->placement.pattern_at >= 0)
        add_place(&windows, (size_t)c->placement.pattern_at, c->text.size);
    if (truth.first == NONE)
        add_place(&windows, overhang(c), c->text.size);
    add_place(&windows, NONE, NONE);
    return windows;
}
