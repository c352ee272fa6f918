/* The stage in which allocations fail. What a search falls back on is a search of its own, and so gets
 * a little of every other stage. */
#include "fuzz/stages/relay.h"
#include "fuzz/stages/sizes.h"

#include "oracle/terms.h"

/* A longer pattern may take the oracle billions of steps, in the windows that lie across its second copy. */
enum { LONGEST_PASSED_OVER = 2048 };

static bool wants_spare_match(const Case *c, Question question)
{
    if (question == LAST)
        return c->pattern.size <= LONGEST_PASSED_OVER;
    return question == FIRST && right_answer(c, FIRST) != NONE;
}

/* A search may say "none" without memory, so a match that it loses shows only by a further one. */
static void relay_with_spare_match(Relay *relay, Case c)
{
    bool seeks_last = shape_question(relay->outer->claims.shape) == LAST;
    const Bytes *parts[] = {seeks_last ? &c.pattern : &c.text, seeks_last ? &c.text : &c.pattern};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        buffer_add(&text, parts[i]->data, parts[i]->size);
    Case longer = case_with(&c, c.pattern, bytes_of(text.data, text.size));
    relay_case(relay, claims_cover(&relay->outer->claims, &longer) ? &longer : &c);
    buffer_free(&text);
}

/* Most searches allocate once, so the first allocation fails most often. 0 stands for a later one. */
static void starve(Relay *relay, Case c, size_t turn)
{
    static const uint32_t failing[] = {1, 2, 1, 3, 1, 0, 1};
    uint32_t which = failing[turn % COUNT_OF(failing)];
    if (!which)
        which = 3 + (uint32_t)draw_length(&relay->outer->builder, 200);
    c.placement.failed_allocation = which;
    if (turn % 3 && wants_spare_match(&c, shape_question(relay->outer->claims.shape)))
        relay_with_spare_match(relay, c);
    else
        relay_case(relay, &c);
}

/* Counted turns would keep step with a shard, which might then never fail the first allocation. */
static size_t draw_turn(Relay *relay)
{
    return draw(&relay->outer->builder, UINT16_MAX);
}

static void starve_once(Relay *relay, Case c)
{
    starve(relay, c, draw_turn(relay));
}

static void starve_in_turn(Relay *relay, Case c)
{
    size_t first = draw_turn(relay);
    for (size_t turn = first; turn < first + 4; turn++)
        starve(relay, c, turn);
}

void offer_starved_classes(Generator *outer, const Sizes *sizes, size_t bytes)
{
    Relay relay = relay_to(outer, starve_once);
    offer_each_class(&relay.generator, sizes, bytes);
    builder_free(&relay.generator.builder);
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
