/* Stages for lengths, offsets, borders and counts that do not fit 8 or 16 bits, a block or a stack. */
#include "fuzz/stages/generator.h"

/* Patterns with one feature far from an end: a border, a distance or a shift that is about m. */
enum { VARIED, RARE_LAST, RARE_FIRST, RARE_NEAR_END, RARE_ANYWHERE, PERIODIC, PATTERN_KINDS };
enum { AFTER_FALSE_START, FLAW_LATE, AFTER_FOREIGN, FLAW_EARLY, FLAW_ANYWHERE, FAR_IN, TEXT_KINDS };

static bool begin_long_pattern(Generator *g, size_t kind, size_t m)
{
    CaseBuilder *b = &g->builder;
    Family family = kind == VARIED ? WORD_WIDE : kind == PERIODIC ? WORD_PERIODIC : WORD_RUN;
    if (!begin_with_pattern(g, family, m))
        return false;
    size_t anywhere = draw(b, m);
    size_t rare[PATTERN_KINDS] = {0, m - 1, 0, m - 2, anywhere, m - 1};
    if (kind != VARIED)
        add_flaw(b, &b->pattern.data[rare[kind]]);
    return true;
}

/* A naive search must get through these too, so only a varied pattern gets many windows. */
static void offer_pairing(Generator *g, size_t m, size_t pattern_kind, size_t text_kind)
{
    CaseBuilder *b = &g->builder;
    if (!begin_long_pattern(g, pattern_kind, m))
        return;
    size_t few = draw_length(b, m < MIB ? 8 : 2);
    bool roomy = pattern_kind == VARIED && m < 128 * KIB;
    if (text_kind == AFTER_FALSE_START) {
        buffer_fill(&b->text, b->pattern.data[pattern_kind == RARE_FIRST], few);
    } else if (text_kind == AFTER_FOREIGN) {
        add_foreign(b, few);
    } else if (text_kind == FAR_IN) {
        add_foreign(b, roomy ? m - 1 + draw(b, 3) : 0);
    } else {
        size_t flaw = text_kind == FLAW_ANYWHERE ? draw(b, m) : one_in(b, 2) ? few : 0;
        add_near_miss(b, text_kind == FLAW_LATE ? m - 1 - flaw : flaw);
    }
    if (b->text.size < m || (roomy && (text_kind == FAR_IN || one_in(b, 2))))
        add_slice(b, 0, m);
    add_foreign(b, one_in(b, 2) ? 0 : draw_length(b, m < 128 * KIB ? 40 : 4));
    offer(g);
}

void offer_long_pattern(Generator *g, size_t m, size_t turn)
{
    /* Each turn changes both, and all pairings come round. */
    offer_pairing(g, m, turn % PATTERN_KINDS,
                  (turn + turn / PATTERN_KINDS + AFTER_FOREIGN) % TEXT_KINDS);
}

void offer_roomy(Generator *g, size_t m, size_t n)
{
    CaseBuilder *b = &g->builder;
    if (!begin_with_pattern(g, WORD_WIDE, m))
        return;
    size_t after = one_in(b, 2) ? 0 : draw_length(b, n - m + 1) - 1;
    if (one_in(b, 2))
        add_foreign(b, n - m - after);
    else
        add_word(b, &b->text, WORD_WIDE, n - m - after);
    add_slice(b, 0, m);
    add_foreign(b, after);
    offer(g);
}

/* One in `stride` of the ways to pair a pattern with a text, at each length around `size`. */
static void offer_long_patterns(Generator *g, size_t size, size_t stride)
{
    size_t lengths[] = {size + 2 + draw(&g->builder, 60), size, size + 1, size - 1};
    size_t pairs = (size_t)PATTERN_KINDS * TEXT_KINDS;
    for (size_t turn = draw(&g->builder, stride); turn < COUNT_OF(lengths) * pairs; turn += stride)
        offer_pairing(g, lengths[turn / pairs], turn % PATTERN_KINDS,
                      turn / PATTERN_KINDS % TEXT_KINDS);
    /* Whatever the sample holds, each length gets a plain hit, as a pattern's and as a text's. */
    for (size_t i = 1; i < COUNT_OF(lengths); i++) {
        offer_pairing(g, lengths[i], VARIED, AFTER_FOREIGN);
        for (size_t turn = 0; turn < (size < 128 * KIB ? 4 : 1); turn++)
            offer_text_length(g, lengths[i], turn);
    }
}

void offer_matches_around(Generator *g, size_t boundary, size_t rounds)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < rounds; round++) {
        size_t m = round == 1 ? 1 : 1 + draw_length(b, round % 3 == 2 ? 300 : 24);
        size_t before[] = {1, m - 1, 0, m, m / 2};
        for (size_t i = 0; i < (m > 1 ? COUNT_OF(before) : 2); i++)
            offer_lone_match(g, m <= 25 && round % 4 == 3 ? i : 0, m, boundary - before[i]);
        offer_lone_match(g, 0, m, boundary + draw_length(b, 100));
    }
}

void offer_dense_matches(Generator *g, size_t count)
{
    CaseBuilder *b = &g->builder;
    for (size_t m = 0; m <= 3 && begin_with_pattern(g, WORD_RUN, m); m++) {
        add_word(b, &b->text, WORD_RUN, count + m);
        offer(g);
    }
}

/* False candidates far apart, for searches that adapt to how often they come. */
static void offer_sparse_near_misses(Generator *g, size_t n)
{
    CaseBuilder *b = &g->builder;
    for (size_t gap = 64; gap <= 2048 && begin_with_pattern(g, WORD_DNA, 4 + draw(b, 60));
         gap *= 2) {
        while (b->text.size < n) {
            add_near_miss(b, draw(b, b->pattern.size));
            add_foreign(b, draw(b, gap));
        }
        add_slice(b, 0, b->pattern.size);
        offer(g);
    }
}

static void offer_around(Generator *g, size_t size)
{
    /* Every pairing is tried where an integer type ends. The strides are prime to their number. */
    bool modest = size <= 64 * KIB;
    bool type_ends = size <= 4 * KIB || size == 32 * KIB || size == 64 * KIB;
    for (size_t times = 2; times <= (modest ? by_effort(g, 2, 16, 16) : 2); times *= 2)
        offer_roomy(g, size + 1, times * (size + 1) + draw(&g->builder, size));
    for (size_t round = 0; round < (size == 64 * KIB ? by_effort(g, 1, 2, 4) : 1); round++)
        offer_long_patterns(g, size,
                            type_ends ? by_effort(g, 5, 1, 1)
                            : modest  ? by_effort(g, 17, 5, 1)
                                      : by_effort(g, 47, 17, 5));
    offer_matches_around(g, size, modest ? by_effort(g, 1, 8, 32) : by_effort(g, 1, 2, 8));
    if (modest) {
        offer_dense_matches(g, size);
        offer_sparse_near_misses(g, size);
    }
}

void generate_round_sizes(Generator *g)
{
    static const size_t sizes[] = {512,  1000, 1024,  2000,  2048,  3000,  4096,  5000,  6000,
                                   8000, 8192, 10000, 12288, 16384, 20000, 32768, 50000, 65536};
    for (size_t round = 0; round < 4; round++)
        offer_long_patterns(g, round % 2 ? 128 : 256, 1);
    offer_dense_matches(g, 256);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (!g->is_traced || sizes[i] <= 4 * KIB || __builtin_popcountll(sizes[i]) == 1)
            offer_around(g, sizes[i]);
}

void generate_megabytes(Generator *g)
{
    static const size_t sizes[] = {100000,  131072, 262144,   524288,
                                   1000000, MIB,    10000000, 16 * MIB};
    for (size_t i = 0; i < by_effort(g, 1, 6, COUNT_OF(sizes)); i++)
        if (!g->is_traced || sizes[i] == 128 * KIB || sizes[i] == MIB)
            offer_around(g, sizes[i]);
    if (g->effort == BRIEF)
        return;
    /* The last outgrows the usual 8 MiB of stack at one byte each. */
    offer_pairing(g, 3 * MIB, RARE_LAST, AFTER_FALSE_START);
    offer_lone_match(g, 0, 2, 4 * MIB - 1);
    offer_pairing(g, 9 * MIB, VARIED, AFTER_FOREIGN);
}
