/* The pass that makes the place in memory, and the chunks, plainer. */
#include "fuzz/shrink/passes.h"

#include <string.h>

static void plainer_spots(Shrinker *s, bool of_text)
{
    Placement *placement = &current(s)->placement;
    Spot spot = of_text ? placement->text : placement->pattern;
    Spot plainer[] = {{GUARD_AFTER, 0},
                      {GUARD_BEFORE, 0},
                      {AT_OFFSET, 0},
                      {AT_OFFSET, spot.offset % 8},
                      {AT_OFFSET, spot.offset % 16},
                      {AT_OFFSET, spot.offset % 64}};
    for (size_t i = 0; i < COUNT_OF(plainer) && more(s); i++)
        if (plainer[i].side < spot.side ||
            (spot.side == AT_OFFSET && plainer[i].offset < spot.offset)) {
            placement = &propose(s)->placement;
            *(of_text ? &placement->text : &placement->pattern) = plainer[i];
        }
}

static void plainer_chunks(Shrinker *s)
{
    Placement old = current(s)->placement;
    if (old.chunk_count && more(s))
        propose(s)->placement.chunk_count = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < old.chunk_count; i++)
        total += old.chunks[i];
    for (size_t i = 0; i < old.chunk_count; i++) {
        uint32_t size = old.chunks[i];
        if (total > size && more(s)) {
            Placement *placement = &propose(s)->placement;
            memmove(placement->chunks + i, placement->chunks + i + 1,
                    (--placement->chunk_count - i) * sizeof size);
        }
        for (uint32_t less = size - 1; size > 1 && less && more(s); less /= 2)
            propose(s)->placement.chunks[i] = size - less;
    }
}

/* Apart, or else nearer to the text's start. */
static void plainer_sharing(Shrinker *s)
{
    int64_t old = current(s)->placement.pattern_at;
    Placement *apart = &propose(s)->placement;
    apart->is_shared = false;
    apart->pattern_at = 0;
    for (int64_t less = old; less && more(s); less /= 2)
        propose(s)->placement.pattern_at = old - less;
}

void plainer_placement(Shrinker *s, size_t unused)
{
    (void)unused;
    Placement old = current(s)->placement;
    /* The cases of a group run under one sanitizer. */
    old.tracks_unset = false;
    if (!placement_is_default(&old) && more(s)) {
        Placement *placement = &propose(s)->placement;
        *placement =
            (Placement){.chunk_count = old.chunk_count, .tracks_unset = placement->tracks_unset};
        memcpy(placement->chunks, old.chunks, sizeof old.chunks);
    }
    if (old.is_shared && more(s))
        plainer_sharing(s);
    for (size_t bait = 0; bait < smaller(old.bait, 2) && more(s); bait++)
        propose(s)->placement.bait = bait;
    if (old.stack && more(s))
        propose(s)->placement.stack = 0;
    for (uint32_t earlier = 0; earlier < smaller(old.failed_allocation, 8) && more(s); earlier++)
        propose(s)->placement.failed_allocation = earlier;
    if (more(s))
        plainer_spots(s, true);
    if (more(s))
        plainer_spots(s, false);
    if (more(s))
        plainer_chunks(s);
}
