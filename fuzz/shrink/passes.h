/* What the shrinker's passes share. Each proposes smaller candidates, made from the best so far. */
#ifndef FUZZ_SHRINK_PASSES_H
#define FUZZ_SHRINK_PASSES_H

#include "fuzz/shrink/shrink.h"

/* Candidates are tried in groups of bounded size, and long inputs at a few places for each length. */
enum { GROUP = 512, MOST_PLACES = 48, LONG_INPUT = 512, MANY_CALLS = 64 };

typedef struct {
    Calls *best;
    Tester *tester;
    size_t call; /* the one being edited */
    Calls group[GROUP];
    size_t grouped, grouped_bytes;
    bool improved; /* since it was last cleared; proposals from the old best are then dropped */
} Shrinker;

static inline Case *current(const Shrinker *s)
{
    return &s->best->cases[s->call];
}

static inline size_t longer_argument(const Shrinker *s)
{
    return larger(current(s)->pattern.size, current(s)->text.size);
}

typedef struct {
    size_t at[MOST_PLACES];
    size_t count;
} Places;

/* Queues a copy of the best so far, for the caller to edit. Returns its call at hand. */
Case *propose(Shrinker *s);

/* Whether another may be proposed. After it says no, the best may have changed. */
bool more(Shrinker *s);

/* Where edits of `size` bytes go: at both ends, and where runs start, since one place in a run is
 * as good as another. Of many runs, an even sample. */
Places places_in(const Bytes *bytes, size_t size);

/* Offsets at which the pattern may lie over the part of the text that matters. The last is NONE,
 * for edits of the pattern alone. */
Places likely_windows(const Shrinker *s);

/* Tests what has been proposed. */
void test_group(Shrinker *s);

/* One size of edit at a time, for the passes that have sizes. */
typedef void Pass(Shrinker *s, size_t size);
Pass drop_calls, drop_first_calls, level_calls;
Pass shorten_runs, erase_bytes, erase_shared_bytes, trim_pattern, erase_in_every_call;
Pass try_tiny_pairs, try_drawn_pairs;
Pass level_wholesale, level_bytes, rename_letters, rename_both_cases, level_cases;
Pass plainer_placement, plainer_terms;

#endif
