/* Stages that go through every length and every offset, where thresholds hide. */
#include "fuzz/stages/generator.h"

/* Self-similar patterns cost a naive search m comparisons a window, so long ones get few windows. */
static void offer_length(Generator *g, size_t m, size_t turn)
{
    CaseBuilder *b = &g->builder;
    bool tight = turn % 2;
    if (!begin_with_pattern(g, tight || m < 100 ? WORD_FAMILIES : WORD_WIDE, m))
        return;
    size_t slack = tight ? draw_length(b, 24) - 1 : draw_length(b, 2 * m + 100);
    switch (turn / 2 % 3) {
    case 0: /* a hit after the longest shift, or after a false start */
        if (tight)
            add_slice(b, 0, smaller(slack, m));
        else
            add_foreign(b, m - 1 + draw(b, 3));
        add_slice(b, 0, m);
        break;
    case 1: /* a hit anywhere */
        add_foreign(b, one_in(b, 3) ? 0 : slack);
        add_slice(b, 0, m);
        add_foreign(b, one_in(b, 2) ? 0 : slack);
        break;
    default: /* a near miss at either end or between, and nothing else */
        add_foreign(b, slack);
        add_near_miss(b, one_in(b, 2) ? draw(b, m) : (m - 1) * draw(b, 2));
    }
    offer(g);
}

void offer_text_length(Generator *g, size_t n, size_t turn)
{
    CaseBuilder *b = &g->builder;
    size_t m = draw_length(b, smaller(n, turn % 2 ? 8 : 80));
    if (!begin_with_pattern(g, WORD_FAMILIES, m))
        return;
    size_t after = turn % 4 == 3 ? n - m : 0;
    add_foreign(b, n - m - after);
    if (turn % 4 == 2)
        add_near_miss(b, m - 1);
    else
        add_slice(b, 0, m);
    add_foreign(b, after);
    offer(g);
}

/* Each size then gets one turn in so many, and its neighbours the others. */
static size_t stride_at(const Generator *g, size_t size)
{
    return g->is_traced && size > 300 ? 3 : 1;
}

void generate_lengths(Generator *g)
{
    for (size_t length = 1; length <= by_effort(g, 1100, 4200, 10100); length++) {
        size_t turns = length <= 300 ? by_effort(g, 6, 36, 120) : length <= 1100 ? 12 : 6;
        size_t stride = stride_at(g, length);
        for (size_t turn = length % stride; turn < (g->effort == BRIEF ? 6 : turns); turn += stride)
            offer_length(g, length, turn);
        for (size_t turn = length % stride; turn < (g->effort == BRIEF ? 2 : turns * 2 / 3);
             turn += stride)
            offer_text_length(g, length, turn);
    }
}

typedef enum {
    PLAIN,         /* no candidates */
    EVERY_BYTE,    /* the pattern is one letter but for a flaw, and so is the filler */
    NEAR_MISSES,   /* whole false candidates, end to end */
    SHORT_PERIODS, /* the pattern's first bytes, over and over */
    FILLERS
} SweepFiller;

/* Sets a pattern, and a text of `offset` bytes that probably does not hold it. */
static bool begin_with_filler(Generator *g, SweepFiller filler, size_t m, size_t offset)
{
    CaseBuilder *b = &g->builder;
    Family family = filler == EVERY_BYTE ? WORD_RUN : one_in(b, 2) ? WORD_WIDE : WORD_DNA;
    if (!begin_with_pattern(g, filler == PLAIN ? WORD_FAMILIES : family, m))
        return false;
    size_t flaw = one_in(b, 3) ? m - 1 : m < 3 ? draw(b, m) : 1 + draw(b, m - 2);
    if (filler == PLAIN) {
        add_foreign(b, offset);
        return true;
    }
    if (filler == NEAR_MISSES) {
        add_near_miss(b, flaw);
    } else {
        size_t period = filler == EVERY_BYTE ? 1 : draw_length(b, m / 3 + 1);
        for (size_t i = period; i < m; i++)
            b->pattern.data[i] = b->pattern.data[i - period];
        add_slice(b, 0, period);
        add_flaw(b, &b->pattern.data[flaw]);
    }
    size_t unit = b->text.size;
    buffer_extend(&b->text, offset);
    repeat_start(b->text.data, unit, offset);
    buffer_cut(&b->text, offset);
    return true;
}

void offer_lone_match(Generator *g, size_t turn, size_t m, size_t offset)
{
    CaseBuilder *b = &g->builder;
    if (!begin_with_filler(g, (SweepFiller)(turn % FILLERS), m, offset))
        return;
    add_slice(b, 0, m);
    add_foreign(b, one_in(b, 4) ? 0 : one_in(b, 2) ? 70 + m : draw_length(b, 300));
    offer(g);
}

void generate_offsets(Generator *g)
{
    CaseBuilder *b = &g->builder;
    for (size_t offset = 0; offset <= by_effort(g, 1100, 4400, 17000); offset++) {
        size_t turns = offset <= 300 ? 96 : offset <= 1100 ? 20 : 6;
        size_t stride = stride_at(g, offset);
        for (size_t turn = offset % stride; turn < by_effort(g, 4, turns, 2 * turns);
             turn += stride)
            offer_lone_match(g, turn, 1 + draw_length(b, turn % 8 < 4 ? 16 : 64), offset);
        offer_lone_match(g, offset % 2, draw_length(b, offset % 2 ? 2 : 300), offset);
    }

    /* Each number of false candidates, for searches that count them and then change strategy. */
    for (size_t candidates = 1; candidates <= by_effort(g, 130, 1100, 4200); candidates++)
        for (size_t turn = 0; turn < (candidates <= 130 ? 24 : 3); turn++) {
            size_t m = 2 + draw_length(b, candidates <= 130 ? 80 : 14);
            offer_lone_match(g, NEAR_MISSES, m, candidates * m + (turn % 3 ? 0 : draw(b, m)));
        }
}
