/* The stage that goes through what another contract adds, where the others only draw it. */
#include "fuzz/stages/generator.h"

#include "oracle/terms.h"

enum { FAR_STARTS = 4, ALPHABETS = 6 };

static void offer_every_start(Generator *g, Case c)
{
    size_t n = c.terms.contract & FROM_START ? searched_length(&c) : 0;
    size_t far = (g->claims.contract & ANY_START) && c.pattern.size ? FAR_STARTS : 0;
    for (size_t from = 0; from <= n + far && !g->stopped; from++) {
        c.terms.from = from <= n ? from : draw_far_start(&g->builder, &g->claims, &c);
        g->take(g, &c);
    }
}

/* The text may end at the bound, go on behind it, or end in a NUL before it. */
static void offer_every_bound(Generator *g, Case c)
{
    for (size_t bound = 0; bound <= (c.terms.contract & BOUNDED ? c.text.size + 2 : 0); bound++) {
        c.terms.bound = bound;
        offer_every_start(g, c);
    }
}

/* A bounded text has a NUL for its third letter. */
static void offer_small_pairs(Generator *g, size_t m, size_t n)
{
    CaseBuilder *b = &g->builder;
    size_t letters = g->claims.contract & BOUNDED ? 3 : 2;
    size_t words = (size_t)1 << m;
    for (size_t i = 0; i < n; i++)
        words *= letters;
    for (size_t word = 0; word < words && begin_case(g); word++) {
        for (size_t i = 0; i < m; i++)
            buffer_fill(&b->pattern, (uint8_t) "ab"[word >> i & 1], 1);
        for (size_t i = 0, rest = word >> m; i < n; i++, rest /= letters)
            buffer_fill(&b->text, (uint8_t) "ab"[rest % letters], 1);
        offer_every_bound(g, dressed(g, builder_case(b)));
    }
}

/* The pattern has this byte at one place, and the text has there the byte that differs as cases do. */
static void offer_other_case(Generator *g, uint8_t byte, size_t m, size_t at)
{
    CaseBuilder *b = &g->builder;
    if (!begin_with_pattern(g, WORD_DNA, m))
        return;
    b->pattern.data[at] = byte;
    size_t before = one_in(b, 2) ? 0 : draw_length(b, 100);
    add_foreign(b, before);
    add_slice(b, 0, m);
    b->text.data[before + at] ^= CASE_BIT;
    add_foreign(b, one_in(b, 2) ? 0 : draw_length(b, 100));
    hand_on_as_it_is(g, builder_case(b));
}

static void sweep_cases(Generator *g)
{
    static const size_t lengths[] = {1, 2, 3, 4, 8, 17, 40, 300};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        for (size_t byte = 1; byte < 256; byte++) {
            size_t m = lengths[i];
            size_t places[] = {0, m - 1, draw(&g->builder, m)};
            for (size_t k = 0; k < smaller(m, COUNT_OF(places)); k++)
                offer_other_case(g, (uint8_t)byte, m, places[k]);
        }
}

void generate_contract(Generator *g)
{
    unsigned contract = g->claims.contract;
    if (!(contract & DEFINING))
        return;
    /* Every start with every bound makes many more cases, so those texts are one unit shorter. */
    size_t longest = by_effort(g, 4, 6, 7) - ((contract & BOUNDED) && (contract & FROM_START));
    for (size_t n = 0; n <= longest; n++)
        for (size_t m = 0; m <= smaller(n + 1, 3); m++)
            for (size_t turn = 0; turn < (contract & WIDE && n < longest ? ALPHABETS : 1); turn++)
                offer_small_pairs(g, m, n);
    if (contract & IGNORE_CASE)
        sweep_cases(g);
}
