/* Stages made from what stands in the subject's own code: its numbers, and its literals. */
#include "fuzz/stages/generator.h"

#define LARGEST_SIZE (9 * MIB)

/* A short length, often just past one of the subject's own, since a path may be only for those. */
static size_t draw_short_length(Generator *g)
{
    CaseBuilder *b = &g->builder;
    size_t count = g->learned.number_count;
    size_t number = count ? g->learned.numbers[draw(b, count)] : NONE;
    return number <= 64 && one_in(b, 2) ? number + 2 + draw(b, 2) : 2 + draw_length(b, 8);
}

/* Each false candidate passes a filter on the pattern's ends, and there is no other. */
static void offer_false_candidates(Generator *g, size_t count, size_t m, size_t flaw, size_t gap)
{
    CaseBuilder *b = &g->builder;
    if (count * (m + gap) > LARGEST_SIZE || !begin_case(g))
        return;
    buffer_fill(&b->pattern, b->letters[0], 1);
    buffer_fill(&b->pattern, b->letters[1], m - 2);
    buffer_fill(&b->pattern, b->letters[2], 1);
    for (size_t i = 0; i < count; i++) {
        add_slice(b, 0, m);
        b->text.data[b->text.size - m + flaw] = b->letters[3];
        add_foreign(b, gap);
    }
    add_slice(b, 0, m);
    add_foreign(b, one_in(b, 2) ? 0 : draw_length(b, 300));
    offer(g);
}

/* Here every start is a false candidate, so the match overlaps the last of them. */
static void offer_crowded_candidates(Generator *g, size_t count, size_t m, size_t flaw)
{
    CaseBuilder *b = &g->builder;
    if (count * m > 4 * LARGEST_SIZE || !begin_with_pattern(g, WORD_RUN, m))
        return;
    b->pattern.data[flaw] = b->letters[1];
    add_word(b, &b->text, WORD_RUN, count);
    add_slice(b, 0, m);
    add_foreign(b, one_in(b, 2) ? 0 : draw_length(b, 300));
    offer(g);
}

static void sweep_candidates(Generator *g, size_t size, size_t round)
{
    CaseBuilder *b = &g->builder;
    size_t m = round < 2 ? 4 : draw_short_length(g);
    size_t flaw = round % 2 ? 1 + draw(b, m - 2) : m - 2;
    size_t gap = round % 4 == 2 ? draw_length(b, 8) : 0;
    for (size_t count = size - 1; count <= size + 2; count++) {
        offer_crowded_candidates(g, count, m, round % 4 == 1 ? m - 1 : flaw);
        offer_false_candidates(g, count, m, flaw, gap);
    }
}

static void sweep_patterns(Generator *g, size_t size, size_t round)
{
    for (size_t m = larger(size - 1, 10); m <= size + 2; m++)
        offer_long_pattern(g, m, round);
    offer_roomy(g, size + 1, (size + 1) * (2 + round % 4) + draw(&g->builder, size));
}

static void sweep_texts(Generator *g, size_t size, size_t round)
{
    size_t m = draw_short_length(g);
    for (size_t n = size - 1; n <= size + 1; n++) {
        offer_text_length(g, n, round);
        offer_roomy(g, m, n + m - 1);
    }
}

/* A path is often chosen by m and n together, or lies between two numbers. */
static void sweep_pairs(Generator *g, size_t size, size_t round)
{
    CaseBuilder *b = &g->builder;
    const Learned *learned = &g->learned;
    for (size_t i = 0; i < learned->number_count && learned->numbers[i] < size; i++) {
        size_t other = learned->numbers[i];
        if ((i + round) % (1 + learned->number_count / 8))
            continue;
        offer_roomy(g, other - 1 + (round + i) % 3, larger(size - 1 + draw(b, 3), other + 1));
        if (other > size / 8)
            offer_text_length(g, other + draw(b, size - other), round);
    }
}

static void sweep_offsets(Generator *g, size_t size, size_t round)
{
    if (size > 302)
        offer_matches_around(g, size + (size_t[]){0, 0, 0, 0, 1, (size_t)-1}[round % 6],
                             round ? 4 : 2);
    /* Blocks may lie a pattern's length further apart, or closer, than their size. */
    size_t m = round ? draw_short_length(g) : 3;
    for (size_t offset = size + m - 2; round % 3 != 2 && offset <= size + m; offset++) {
        offer_lone_match(g, 0, m, offset);
        if (offset > 3 * m && round)
            offer_lone_match(g, 0, m, offset - 3 * m + 2);
    }
    if (round % 8 == 2)
        offer_dense_matches(g, size - 1 + round / 8 % 2);
}

/* The number itself comes first and most often. It may also be a size in bytes of wider elements. */
void offer_around_number(Generator *g, size_t number, size_t bytes)
{
    static const size_t eighths[] = {8, 8, 8, 16, 8, 8, 24, 8, 32, 4, 8, 2, 1, 64, 16, 8};
    static void (*const sweeps[])(Generator *, size_t, size_t) = {
        sweep_patterns, sweep_texts, sweep_offsets, sweep_candidates, sweep_pairs};
    size_t end = g->offered_bytes + bytes;
    for (size_t round = 0; round < by_effort(g, 4, 36, 144); round++) {
        size_t size = number * eighths[round % COUNT_OF(eighths)] / 8;
        for (size_t i = 0; i < COUNT_OF(sweeps) && size > 2 && size <= LARGEST_SIZE; i++)
            if (g->offered_bytes < end && !g->stopped)
                sweeps[i](g, size, round);
    }
}

void generate_constants(Generator *g)
{
    /* Each number gets an equal share of what the smaller ones have left. */
    size_t end = g->offered_bytes + by_effort(g, 32, 256, 2048) * MIB;
    for (size_t i = 0, count = g->learned.number_count; i < count; i++)
        offer_around_number(g, g->learned.numbers[i],
                            (end - smaller(g->offered_bytes, end)) / (count - i) + 1);
}

static void lay_out_text(CaseBuilder *b, size_t round)
{
    size_t m = b->pattern.size;
    size_t filler = draw_length(b, round % 16 == 15 ? 5000 : 140) - 1;
    if (round % 4 == 0) {
        add_foreign(b, round / 4 % 2 ? filler : round / 8);
    } else if (round % 4 == 1) {
        /* The match overlaps a false start, or follows a row of them. */
        add_foreign(b, one_in(b, 2) ? 0 : filler);
        for (size_t part = draw_length(b, m), times = draw_length(b, 4); times; times--)
            add_slice(b, 0, part);
    } else {
        add_splices(b, draw_length(b, 4 * m + 32));
    }
    if (round % 4 < 2 || one_in(b, 2))
        add_slice(b, 0, m);
    if (one_in(b, 3))
        add_splices(b, draw_length(b, 2 * m));
    add_foreign(b, one_in(b, 2) ? 0 : filler);
}

void offer_literal(Generator *g, Bytes literal, size_t rounds)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < rounds && literal.size && begin_case(g); round++) {
        size_t role = round % 11;
        for (size_t i = 0; i < LETTERS && round % 3 == 2; i++)
            b->letters[i] = literal.data[draw(b, literal.size)];
        if (role == 7) {
            draw_pattern(b, draw_length(b, 8));
            add_foreign(b, one_in(b, 2) ? 0 : draw_length(b, 40));
            buffer_add(&b->text, literal.data, literal.size);
        } else {
            /* Its code may look at only one end of the pattern, or use only part of the literal. */
            add_word(b, &b->pattern, WORD_DNA, role == 8 ? draw_length(b, 8) : 0);
            buffer_add(&b->pattern, literal.data,
                       role == 9 ? draw_length(b, literal.size) : literal.size);
            add_word(b, &b->pattern, WORD_DNA, role == 10 ? draw_length(b, 8) : 0);
        }
        lay_out_text(b, round);
        offer(g);
    }
}

void generate_literals(Generator *g)
{
    size_t count = g->learned.literal_count;
    size_t rounds = smaller(by_effort(g, 4000, 40000, 400000) / larger(count, 1),
                            by_effort(g, 200, 1200, 12000));
    for (size_t i = 0; i < count; i++)
        offer_literal(g, g->learned.literals[i], rounds);
}
