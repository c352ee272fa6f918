/* The sample that runs under MemorySanitizer. One read of unset memory is enough there, whatever it holds, so
 * the sample needs to take each path and not to be hard. */
#include "fuzz/stages/relay.h"
#include "fuzz/stages/sizes.h"

static void pass_on_tracked(Relay *relay, Case c)
{
    c.placement.tracks_unset = true;
    if (!case_is_huge(&c))
        relay_case(relay, &c);
}

void offer_tracked(Generator *outer, const Sizes *sizes, const Calls *witnesses)
{
    Relay relay = relay_to(outer, pass_on_tracked);
    Generator *g = &relay.generator;
    for (size_t i = 0; i < witnesses->count; i++)
        pass_on_tracked(&relay, witnesses->cases[i]);
    for (size_t m = 0; m <= 4; m++)
        for (size_t n = 0; n < 80 && begin_with_pattern(g, WORD_FAMILIES, m); n++) {
            add_word(&g->builder, &g->builder.text, n % 2 ? WORD_DNA : WORD_WIDE, n / 4);
            offer(g);
        }
    offer_structured(g, 1, 12, by_effort(g, 200, 1000, 20000));
    offer_structured(g, 13, 300, by_effort(g, 50, 200, 4000));
    for (size_t n = 1; n <= by_effort(g, 100, 300, 3000); n++) {
        offer_text_length(g, n, n);
        offer_roomy(g, draw_length(&g->builder, n), n + draw(&g->builder, n));
    }
    offer_each_class(g, sizes, by_effort(g, 1, 1, 32) * MIB);
    offer_every_byte(g, sizes, by_effort(g, 1, 4, 32) * MIB);
    builder_free(&g->builder);
}
