/* Stages that go through every small case of some sort. */
#include "fuzz/stages/generator.h"

#include <string.h>

/* Every pair with m + n = total, in which the pattern is not much longer than the text. */
static void offer_pairs(Generator *g, size_t letters, size_t total, bool plain)
{
    CaseBuilder *b = &g->builder;
    size_t words = 1;
    for (size_t i = 0; i < total; i++)
        words *= letters;
    for (size_t m = 0; m <= total && (total <= 6 || 2 * m <= total + 1); m++)
        for (size_t word = 0; word < (m == 0 && total > 6 ? 1 : words); word++) {
            if (!begin_case(g))
                return;
            if (plain)
                use_plain_letters(b);
            uint8_t *pattern = buffer_extend(&b->pattern, m);
            uint8_t *text = buffer_extend(&b->text, total - m);
            for (size_t i = 0, rest = word; i < total; i++, rest /= letters)
                *(i < m ? &pattern[i] : &text[i - m]) = b->letters[rest % letters];
            offer(g);
        }
}

void generate_exhaustive(Generator *g)
{
    for (size_t total = 0; total <= by_effort(g, 12, 14, 18); total++) {
        offer_pairs(g, 2, total, true);
        if (total <= by_effort(g, 7, 9, 12))
            offer_pairs(g, 3, total, true);
        if (total <= by_effort(g, 8, 11, 15))
            offer_pairs(g, 2, total, false);
    }
}

static uint8_t usable(const CaseBuilder *b, size_t byte)
{
    return b->without_nul && (uint8_t)byte == 0 ? 0xff : (uint8_t)byte;
}

/* The byte stands in the pattern, and its neighbour in a near miss before the match. */
static void offer_byte_and_neighbour(Generator *g, size_t m, uint8_t byte, uint8_t neighbour)
{
    CaseBuilder *b = &g->builder;
    if (!begin_with_pattern(g, one_in(b, 2) ? WORD_WIDE : WORD_BINARY, m))
        return;
    size_t where = draw(b, 3);
    size_t at = where == 0 ? 0 : where == 1 ? m - 1 : draw(b, m);
    b->pattern.data[at] = byte;
    uint8_t filler = one_in(b, 2) ? neighbour : b->foreign;
    buffer_fill(&b->text, filler, draw_length(b, 300) - 1);
    /* In a word-at-a-time search, a borrow can run from a byte into the next. */
    buffer_fill(&b->text, byte, draw(b, 2));
    add_slice(b, 0, m);
    b->text.data[b->text.size - m + at] = neighbour;
    if (!one_in(b, 4))
        add_slice(b, 0, m);
    buffer_fill(&b->text, filler, draw_length(b, 80) - 1);
    offer(g);
}

void generate_bytes(Generator *g)
{
    static const size_t longest[] = {1, 2, 3, 4, 8, 16, 32, 64, 300};
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < by_effort(g, 1, 2, 10); round++)
        for (size_t size = 0; size < COUNT_OF(longest); size++)
            for (size_t byte = 0; byte < 256; byte++)
                for (size_t bit = 0; bit < 8; bit++) {
                    size_t m = longest[size] - draw(b, longest[size] / 2);
                    offer_byte_and_neighbour(g, m, usable(b, byte), usable(b, byte ^ 1U << bit));
                }

    /* Patterns that hold every byte value, for tables sized or numbered by the bytes in use. */
    for (size_t start = 0; start < 256 && begin_case(g); start++) {
        for (size_t i = 0; i < 254 + start % 5; i++)
            buffer_fill(&b->pattern, usable(b, start + i), 1);
        add_splices(b, draw_length(b, 1000));
        add_slice(b, 0, b->pattern.size);
        offer(g);
    }
}

static void offer_chunks(Generator *g, size_t first, size_t second, size_t third)
{
    Placement *placement = &g->builder.placement;
    placement->chunk_count = 3;
    memcpy(placement->chunks, (uint32_t[]){(uint32_t)first, (uint32_t)second, (uint32_t)third},
           3 * sizeof(uint32_t));
    offer(g);
}

void generate_splits(Generator *g)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < by_effort(g, 150, 600, 6000); round++) {
        size_t m = draw_length(b, round % 16 ? 24 : 300) - (round % 50 == 0);
        if (!begin_with_pattern(g, WORD_FAMILIES, m))
            return;
        add_splices(b, draw_length(b, m + 8) - 1);
        add_slice(b, 0, m);
        add_splices(b, draw(b, 4));
        size_t n = b->text.size;
        offer_chunks(g, 1, 0, 1);
        for (size_t cut = 0; cut <= n; cut++) {
            size_t size = larger(cut, 1);
            offer_chunks(g, cut, n + 1, 0);
            offer_chunks(g, cut, 0, n + 1);
            offer_chunks(g, cut, 1 + draw(b, m), n);
            offer_chunks(g, size, size, size);
        }
    }
}
