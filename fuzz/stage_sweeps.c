/* Stages that go through every length and every offset, where thresholds hide. */
#include "stage.h"

/* Self-similar patterns cost a naive search m comparisons a window, so long ones get few windows. */
static void offer_length(Generator *g, size_t m, size_t turn)
{
    Draft *d = &g->draft;
    bool tight = turn % 2;
    if (!begin_with_pattern(g, tight || m < 100 ? WORD_FAMILIES : WORD_WIDE, m))
        return;
    size_t slack = tight ? draw_length(d, 24) - 1 : draw_length(d, 2 * m + 100);
    switch (turn / 2 % 3) {
    case 0: /* a hit after the longest shift, or after a false start */
        if (tight)
            add_slice(d, 0, smaller(slack, m));
        else
            add_foreign(d, m - 1 + draw(d, 3));
        add_slice(d, 0, m);
        break;
    case 1: /* a hit anywhere */
        add_foreign(d, one_in(d, 3) ? 0 : slack);
        add_slice(d, 0, m);
        add_foreign(d, one_in(d, 2) ? 0 : slack);
        break;
    default: /* a near miss at either end or between, and nothing else */
        add_foreign(d, slack);
        add_near_miss(d, one_in(d, 2) ? draw(d, m) : (m - 1) * draw(d, 2));
    }
    offer(g);
}

void offer_text_length(Generator *g, size_t n, size_t turn)
{
    Draft *d = &g->draft;
    size_t m = draw_length(d, smaller(n, turn % 2 ? 8 : 80));
    if (!begin_with_pattern(g, WORD_FAMILIES, m))
        return;
    size_t after = turn % 4 == 3 ? n - m : 0;
    add_foreign(d, n - m - after);
    if (turn % 4 == 2)
        add_near_miss(d, m - 1);
    else
        add_slice(d, 0, m);
    add_foreign(d, after);
    offer(g);
}

void generate_lengths(Generator *g)
{
    for (size_t length = 1; length <= by_effort(g, 1100, 4200, 10100); length++) {
        size_t turns = length <= 300 ? by_effort(g, 6, 36, 120) : length <= 1100 ? 12 : 6;
        for (size_t turn = 0; turn < (g->effort == BRIEF ? 6 : turns); turn++)
            offer_length(g, length, turn);
        for (size_t turn = 0; turn < (g->effort == BRIEF ? 2 : turns * 2 / 3); turn++)
            offer_text_length(g, length, turn);
    }
}

typedef enum {
    PLAIN,         /* no candidates */
    EVERY_BYTE,    /* the pattern is one letter but for a flaw, and so is the filler */
    NEAR_MISSES,   /* whole false candidates, end to end */
    SHORT_PERIODS, /* the pattern's first bytes, over and over */
    FILLERS
} Filler;

/* Sets a pattern, and a text of `offset` bytes that probably does not hold it. */
static bool begin_with_filler(Generator *g, Filler filler, size_t m, size_t offset)
{
    Draft *d = &g->draft;
    Family family = filler == EVERY_BYTE ? WORD_RUN : one_in(d, 2) ? WORD_WIDE : WORD_DNA;
    if (!begin_with_pattern(g, filler == PLAIN ? WORD_FAMILIES : family, m))
        return false;
    size_t flaw = one_in(d, 3) ? m - 1 : m < 3 ? draw(d, m) : 1 + draw(d, m - 2);
    if (filler == PLAIN) {
        add_foreign(d, offset);
        return true;
    }
    if (filler == NEAR_MISSES) {
        add_near_miss(d, flaw);
    } else {
        size_t period = filler == EVERY_BYTE ? 1 : draw_length(d, m / 3 + 1);
        for (size_t i = period; i < m; i++)
            d->pattern.data[i] = d->pattern.data[i - period];
        add_slice(d, 0, period);
        add_flaw(d, &d->pattern.data[flaw]);
    }
    size_t unit = d->text.size;
    uint8_t *more = buffer_extend(&d->text, offset);
    for (size_t i = 0; i < offset; i++)
        more[i] = *(more + i - unit);
    buffer_cut(&d->text, offset);
    return true;
}

void offer_lone_match(Generator *g, size_t turn, size_t m, size_t offset)
{
    Draft *d = &g->draft;
    if (!begin_with_filler(g, (Filler)(turn % FILLERS), m, offset))
        return;
    add_slice(d, 0, m);
    add_foreign(d, one_in(d, 4) ? 0 : one_in(d, 2) ? 70 + m : draw_length(d, 300));
    offer(g);
}

void generate_offsets(Generator *g)
{
    Draft *d = &g->draft;
    for (size_t offset = 0; offset <= by_effort(g, 1100, 4400, 17000); offset++) {
        size_t turns = offset <= 300 ? 96 : offset <= 1100 ? 20 : 6;
        for (size_t turn = 0; turn < by_effort(g, 4, turns, 2 * turns); turn++)
            offer_lone_match(g, turn, 1 + draw_length(d, turn % 8 < 4 ? 16 : 64), offset);
        offer_lone_match(g, offset % 2, draw_length(d, offset % 2 ? 2 : 300), offset);
    }

    /* Each number of false candidates, for searches that count them and then change strategy. */
    for (size_t candidates = 1; candidates <= by_effort(g, 130, 1100, 4200); candidates++)
        for (size_t turn = 0; turn < (candidates <= 130 ? 24 : 3); turn++) {
            size_t m = 2 + draw_length(d, candidates <= 130 ? 80 : 14);
            offer_lone_match(g, NEAR_MISSES, m, candidates * m + (turn % 3 ? 0 : draw(d, m)));
        }
}
