/* Tests the passes' candidates, and runs the passes in turn until none helps. */
#include "fuzz/shrink/passes.h"

#include <stdlib.h>

enum { MOST_EDITED_CALLS = 8 };
#define GROUP_BYTES (4 * MIB)

static bool done(const Shrinker *s)
{
    return s->improved || s->tester->exhausted;
}

void test_group(Shrinker *s)
{
    size_t failing = s->grouped;
    if (s->grouped && !done(s))
        failing = s->tester->first_failing(s->tester, s->group, s->grouped);
    for (size_t i = 0; i < s->grouped; i++) {
        if (i == failing) {
            calls_free(s->best);
            *s->best = s->group[i];
            s->improved = true;
        } else {
            calls_free(&s->group[i]);
        }
    }
    s->grouped = s->grouped_bytes = 0;
}

Case *propose(Shrinker *s)
{
    Calls *calls = &s->group[s->grouped++];
    *calls = calls_copy(s->best);
    for (size_t i = 0; i < calls->count; i++)
        s->grouped_bytes += calls->cases[i].pattern.size + calls->cases[i].text.size + 100;
    return &calls->cases[s->call];
}

bool more(Shrinker *s)
{
    if (s->grouped == GROUP || s->grouped_bytes > GROUP_BYTES)
        test_group(s);
    return !done(s);
}

/* Repeats a pass for as long as it helps. */
static bool run(Shrinker *s, Pass *pass, size_t size)
{
    bool helped = false;
    do {
        s->improved = false;
        pass(s, size);
        test_group(s);
        helped = helped || s->improved;
    } while (s->improved);
    return helped;
}

/* Runs it with edits of each power of two, the largest first. */
static bool run_halving(Shrinker *s, Pass *pass, size_t length)
{
    bool helped = false;
    for (size_t size = SIZE_MAX / 2 + 1; size; size /= 2)
        if (size <= length)
            helped |= run(s, pass, size);
    return helped;
}

static bool shrink_call(Shrinker *s)
{
    bool helped = run(s, plainer_placement, 0);
    helped |= run(s, plainer_terms, 0);
    helped |= run(s, level_cases, 0);
    helped |= run_halving(s, shorten_runs,
                          2 * larger(current(s)->pattern.run_length, current(s)->text.run_length));
    if (s->best->count > 1)
        helped |= run_halving(s, erase_in_every_call, longer_argument(s));
    /* A long input has far fewer places to try once it is a few runs. */
    if (longer_argument(s) > LONG_INPUT)
        helped |= run(s, level_wholesale, 0);
    helped |= run_halving(s, erase_shared_bytes, longer_argument(s));
    helped |= run_halving(s, erase_bytes, longer_argument(s));
    /* A periodic input loses only whole periods. */
    for (size_t period = 3; period <= (longer_argument(s) > LONG_INPUT ? 3 : 12); period++)
        helped |= run(s, erase_bytes, period);
    if (current(s)->pattern.size < current(s)->text.size / 2 + LONG_INPUT)
        helped |= run_halving(s, trim_pattern, current(s)->pattern.size);
    helped |= run(s, level_wholesale, 0);
    helped |= run_halving(s, level_bytes, longer_argument(s));
    helped |= run(s, rename_letters, 0);
    helped |= run(s, rename_both_cases, 0);
    return helped;
}

void shrink(Calls *calls, Tester *tester)
{
    Shrinker *s = allocate(1, sizeof *s);
    s->best = calls;
    s->tester = tester;
    if (calls->count > MANY_CALLS)
        run_halving(s, drop_first_calls, calls->count - 1);
    if (calls->count > MANY_CALLS)
        run_halving(s, level_calls, calls->count + 1);
    for (bool helped = true; helped && !tester->exhausted;) {
        s->call = 0;
        helped = run_halving(s, drop_calls, calls->count - 1);
        for (size_t back = 1; back <= calls->count && back <= MOST_EDITED_CALLS; back++) {
            s->call = calls->count - back;
            helped |= shrink_call(s);
        }
        helped = helped || run(s, try_tiny_pairs, 0) || run(s, try_drawn_pairs, 0);
    }
    free(s);
}
