/* Each block, and each outcome of a comparison, has a least value that showed it. The gap below that value is
 * probed until it has closed, for all of them at once. */
#include "check/learn/climb.h"

#include <stdlib.h>

enum { EVENT_SLOTS = 1 << 14, MOST_EVENTS = EVENT_SLOTS / 2, MOST_STEPS = 24 };

/* A gap is cut into so many parts in a round: more where cases cost less than a process does. */
enum { PARTS = 3, SHORT_PARTS = 16, SHORT_TEXT = 8192 };

typedef struct {
    uint64_t what; /* 0 if the slot is free */
    size_t least;
} Sighting;

typedef struct {
    Prober *prober;
    const Climb *plan;
    CaseBuilder builder;
    Lengths tried, pending;
    Sighting *sightings;
    size_t sighted;
} Climber;

static void add_probe(Climber *c, size_t value)
{
    Trial trial = c->plan->trial_at(c->plan, value);
    if (trial.m == 0 || trial.m > trial.n || trial.offset > trial.n - trial.m)
        return;
    if (prober_add(c->prober, trial_case(&c->builder, &trial)))
        APPEND(&c->pending, value);
}

static void note_event(Climber *c, uint64_t what, size_t value)
{
    size_t slot = (size_t)(what * 0x9e3779b97f4a7c15U >> 40) % EVENT_SLOTS;
    while (c->sightings[slot].what && c->sightings[slot].what != what)
        slot = (slot + 1) % EVENT_SLOTS;
    Sighting *sighting = &c->sightings[slot];
    if (sighting->what) {
        sighting->least = smaller(sighting->least, value);
    } else if (c->sighted < MOST_EVENTS) {
        *sighting = (Sighting){what, value};
        c->sighted++;
    }
}

static void run_probes(Climber *c)
{
    prober_run(c->prober, 0);
    for (size_t i = 0; i < c->pending.count; i++) {
        const Events *path = &c->prober->paths.list[i];
        EACH (const Event, event, path)
            note_event(c, event->what, c->pending.list[i]);
        APPEND(&c->tried, c->pending.list[i]);
    }
    c->pending.count = 0;
    sort_lengths(&c->tried);
}

static Lengths steps_so_far(const Climber *c)
{
    Lengths steps = {0};
    for (const Sighting *each = c->sightings; each < c->sightings + EVENT_SLOTS; each++)
        if (each->what && each->least > c->tried.list[0] && each->least >= c->plan->floor)
            APPEND(&steps, each->least);
    sort_lengths(&steps);
    return steps;
}

static void probe_gap_below(Climber *c, size_t step)
{
    const size_t *above = LOOK_UP(&step, &c->tried, by_size);
    size_t below = above[-1];
    size_t n = c->plan->trial_at(c->plan, step).n;
    size_t parts = smaller(n < SHORT_TEXT ? SHORT_PARTS : PARTS, step - below);
    for (size_t part = 1; part < parts; part++)
        add_probe(c, below + (step - below) * part / parts);
}

static Steps with_novelty(const Climber *c, const Lengths *values, Lengths *known)
{
    Steps steps = {0};
    EACH (const size_t, value, values)
        APPEND(&steps, (Step){*value, false});
    Lengths earlier = *known;
    for (const Sighting *each = c->sightings; each < c->sightings + EVENT_SLOTS; each++) {
        const size_t *value = each->what ? LOOK_UP(&each->least, values, by_size) : NULL;
        size_t what = (size_t)each->what;
        if (!value || LOOK_UP(&what, &earlier, by_size))
            continue;
        steps.list[value - values->list].is_novel = true;
        APPEND(known, what);
    }
    sort_lengths(known);
    return steps;
}

Steps climb(Prober *prober, const Climb *plan, Lengths *known)
{
    Climber c = {prober, plan, .sightings = allocate(EVENT_SLOTS, sizeof(Sighting))};
    Lengths steps = {0};
    EACH (const size_t, rung, &plan->rungs)
        if (!prober_is_spent(prober))
            add_probe(&c, *rung);
    while (c.pending.count) {
        run_probes(&c);
        steps = steps_so_far(&c);
        /* Of very many steps, the first are mostly the lanes of a vector or the turns of a loop. */
        for (size_t i = steps.count - smaller(steps.count, MOST_STEPS);
             i < steps.count && !prober_is_spent(prober); i++)
            probe_gap_below(&c, steps.list[i]);
    }
    Steps result = with_novelty(&c, &steps, known);
    free(c.sightings);
    builder_free(&c.builder);
    return result;
}
