/* Patterns with periods and borders, in texts made to exercise them. */
#include "fuzz/stages/generator.h"

/* Many searches change strategy for short texts, so the hard part often lies in a longer one. */
static void add_padding(CaseBuilder *b, size_t most)
{
    if (one_in(b, 3))
        add_foreign(b, draw_length(b, most));
}

static void draw_spliced(CaseBuilder *b, size_t m)
{
    draw_pattern(b, m);
    add_splices(b, draw_length(b, 4 * m + 32));
    if (one_in(b, 2))
        add_slice(b, 0, m);
    if (one_in(b, 2))
        add_splices(b, draw_length(b, m + 16));
}

/* The pattern is cut from a longer word, and the text is that word with a few flaws: what was
 * matched before a flaw is matched again after a shift. */
static void draw_flawed_continuation(CaseBuilder *b, size_t m)
{
    size_t start = b->text.size;
    size_t n = m + draw_length(b, 3 * m + 8);
    add_word(b, &b->text, one_in(b, 2) ? WORD_PERIODIC : (Family)draw(b, WORD_BINARY), n);
    uint8_t *word = b->text.data + start;
    buffer_add(&b->pattern, word + draw(b, n - m + 1), m);
    if (one_in(b, 3))
        add_flaw(b, &b->pattern.data[draw(b, m)]);
    size_t gap = one_in(b, 2) ? m : 2 * m;
    for (size_t at = draw(b, m); at < n; at += 1 + draw(b, gap)) {
        if (one_in(b, 2))
            word[at] = b->foreign;
        else
            add_flaw(b, &word[at]);
    }
    if (one_in(b, 3))
        add_slice(b, 0, m);
}

/* A small random pair with each letter made a word, so that a small fault passes a threshold. */
static void draw_magnified(CaseBuilder *b, size_t m)
{
    CaseBuilder small = {.random = draw(b, UINT32_MAX), .letters = {0, 1, 2, 2}, .foreign = 2};
    draw_spliced(&small, 2 + draw(b, 8));
    size_t width = m / small.pattern.size + 1;
    Buffer images = {0};
    bool runs = one_in(b, 2);
    add_word(b, &images, runs ? WORD_RUN : WORD_DNA, width);
    for (size_t i = 0; i < small.pattern.size + small.text.size; i++) {
        bool in_pattern = i < small.pattern.size;
        uint8_t letter =
            in_pattern ? small.pattern.data[i] : small.text.data[i - small.pattern.size];
        Buffer *out = in_pattern ? &b->pattern : &b->text;
        if (runs)
            buffer_fill(out, b->letters[letter % 3], width - 1);
        else
            buffer_add(out, images.data, width - 1);
        buffer_fill(out, b->letters[letter % 3], 1);
    }
    buffer_free(&images);
    builder_free(&small);
}

/* Many near misses and a few matches, for searches that adapt as they go. */
static void offer_long_splices(Generator *g, size_t rounds)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < rounds; round++) {
        size_t m = 3 + draw_length(b, 40);
        if (!begin_with_pattern(g, round % 2 ? WORD_BORDERED : WORD_FAMILIES, m))
            return;
        size_t n = 300 + draw_length(b, 3000);
        while (b->text.size < n) {
            if (round % 4 < 2)
                add_splices(b, 1);
            add_near_miss(b, draw(b, m));
        }
        offer(g);
    }
}

void offer_structured(Generator *g, size_t shortest, size_t longest, size_t rounds)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < rounds && begin_case(g); round++) {
        size_t m = shortest + draw(b, longest - shortest + 1);
        size_t padding = round % 64 < 4 ? 5000 : 300;
        add_padding(b, padding);
        if (round % 4 < 2)
            draw_spliced(b, m);
        else if (round % 16 == 3)
            draw_magnified(b, m);
        else
            draw_flawed_continuation(b, m);
        add_padding(b, padding);
        offer(g);
    }
}

void generate_structured(Generator *g)
{
    /* In passes, so that a fault at any length is met early. */
    for (size_t pass = 0; pass < by_effort(g, 2, 16, 200); pass++) {
        offer_structured(g, 2, 12, 4000);
        offer_structured(g, 13, 40, 4000);
        offer_structured(g, 41, 140, 1500);
        offer_long_splices(g, by_effort(g, 500, 150, 150));
        offer_structured(g, 141, 400, 400);
        offer_structured(g, 401, 1300, 60);
        offer_structured(g, 2000, 5000, by_effort(g, 0, 4, 4));
    }
}
