/* The stage in which allocations fail. What a search falls back on is a search of its own, and so gets
 * a little of every other stage. */
#include "fuzz/stages/relay.h"

enum { IN_TURN = 4 };

/* The first, second and third allocation fail, each in a call of its own, and then one that is drawn. */
static void starve_in_turn(Relay *relay, Case c)
{
    for (uint32_t i = 1; i <= IN_TURN; i++) {
        size_t later = i == IN_TURN ? draw_length(&relay->outer->builder, 200) - 1 : 0;
        c.placement.failed_allocation = i + (uint32_t)later;
        relay_case(relay, &c);
    }
}

/* Many a search takes memory only for a pattern or a text that is too long for its stack. */
static void offer_beyond(Generator *g, size_t size)
{
    size_t turns = size <= 4 * KIB    ? by_effort(g, 2, 12, 36)
                   : size <= 64 * KIB ? by_effort(g, 1, 4, 36)
                                      : 1;
    for (size_t turn = 0; turn < turns; turn++) {
        offer_long_pattern(g, size + 10, turn);
        offer_text_length(g, size + 10, turn);
    }
    offer_roomy(g, size + 1, 2 * size + 70);
    offer_structured(g, size + 1, size + 64, size <= 4 * KIB ? 2 * turns : 0);
}

void generate_allocations(Generator *outer)
{
    if (outer->claims.shape == SHAPE_BUILT_IN)
        return;
    Relay relay = relay_to(outer, starve_in_turn);
    Generator *g = &relay.generator;
    offer_structured(g, 1, 12, by_effort(g, 100, 1500, 15000));
    offer_structured(g, 13, 140, by_effort(g, 30, 600, 6000));
    for (size_t n = 1; n <= by_effort(g, 40, 300, 1100); n++) {
        offer_text_length(g, n, n);
        offer_lone_match(g, n, 1 + draw_length(&g->builder, 40), n - 1);
    }
    for (size_t size = 256; size <= 64 * KIB; size *= 4)
        offer_beyond(g, size);
    size_t end = g->offered_bytes + by_effort(g, 4, 16, 128) * MIB;
    for (size_t i = 0; i < g->learned.number_count && g->offered_bytes < end; i++)
        if (g->learned.numbers[i] > 12)
            offer_beyond(g, g->learned.numbers[i]);
    builder_free(&g->builder);
}
