/* Stages for lengths and offsets that do not fit 31 or 32 bits. */
#include "fuzz/stages/generator.h"

/* Stretches the bytes to `length` by a run before data[at]. */
static void stretch(Bytes *bytes, size_t at, uint64_t length, uint8_t byte)
{
    *bytes = (Bytes){bytes->data, bytes->size, at, (size_t)(length - bytes->size), byte};
}

static bool begin_huge(Generator *g, size_t m)
{
    CaseBuilder *b = &g->builder;
    if (!begin_case(g))
        return false;
    use_plain_letters(b);
    b->foreign = b->without_nul || g->claims.pattern_terminated ? 'x' : 0;
    b->placement = (Placement){0};
    add_word(b, &b->pattern, WORD_DNA, m);
    return true;
}

/* The only match lies `offset` bytes from the start of n, before the run or after it. */
static void offer_huge_text(Generator *g, uint64_t n, size_t m, uint64_t offset, bool starts_near)
{
    CaseBuilder *b = &g->builder;
    if (!begin_huge(g, m))
        return;
    bool early = offset < MIB;
    add_foreign(b, early ? (size_t)offset : 0);
    add_slice(b, 0, m);
    add_foreign(b, early ? 0 : (size_t)(n - offset - m));
    Case c = builder_case(b);
    stretch(&c.text, early ? c.text.size : 0, n, b->foreign);
    c = dressed(g, c);
    /* A start beside the match spares the scan that would lead there. */
    bool from_end = shape_question(g->claims.shape) == LAST;
    if (starts_near && (c.terms.contract & FROM_START))
        c.terms.from = from_end ? offset + 3 : offset - 3;
    g->take(g, &c);
}

/* Cut to 32 bits, or to 31, the pattern would match. */
static void offer_huge_pattern(Generator *g, uint64_t boundary, size_t rest, bool fits)
{
    CaseBuilder *b = &g->builder;
    if (!begin_huge(g, rest + 1))
        return;
    add_near_miss(b, rest);
    add_foreign(b, 100);
    Case c = builder_case(b);
    stretch(&c.pattern, c.pattern.size, boundary + rest, b->foreign);
    if (fits) {
        stretch(&c.text, c.text.size, boundary + rest + 2, b->foreign);
        hand_on(g, c); /* mirrored, it would take the oracle through the run */
    } else {
        offer_case(g, c);
    }
}

static void offer_scans(Generator *g, uint64_t boundary)
{
    CaseBuilder *b = &g->builder;
    bool from_end = shape_question(g->claims.shape) == LAST;
    offer_huge_text(g, boundary + 200, 1, from_end ? 100 : boundary + 100, false);
    offer_huge_text(g, boundary + 200, 40, from_end ? 100 : boundary + 100, false);
    if (boundary >> 32)
        offer_huge_text(g, boundary + 200, 5, from_end ? 198 : boundary - 2, false);
    if (shape_question(g->claims.shape) == COUNT && begin_huge(g, 0)) {
        buffer_fill(&b->pattern, b->foreign, 1);
        Case c = builder_case(b);
        stretch(&c.text, 0, boundary + 5, b->foreign);
        hand_on(g, c);
    }
}

void generate_huge(Generator *g)
{
    static const size_t lengths[] = {1, 2, 3, 4, 9, 24, 70, 300, 1100};
    if (SIZE_MAX <= UINT32_MAX)
        return;
    /* A narrow length shows at once to a search that stops at its first match. Any other has to
     * scan gigabytes for each case, and gets few. */
    Shape shape = g->claims.shape;
    bool from_end = shape_question(shape) == LAST;
    bool stops_early = (from_end || shape_question(shape) == FIRST) && shape != SHAPE_BUILT_IN;
    size_t tried = stops_early ? COUNT_OF(lengths) : 1;
    for (uint64_t boundary = (uint64_t)1 << 31; boundary >> 33 == 0; boundary *= 2) {
        for (size_t i = 0; i < tried; i++) {
            size_t m = lengths[i];
            size_t offset = 2 * m + 300;
            /* Cut short, the first n still leaves room for a pattern, and the second none. */
            uint64_t sizes[] = {boundary + m + 200, boundary};
            for (size_t k = 0; k < COUNT_OF(sizes); k++)
                offer_huge_text(g, sizes[k], m, from_end ? sizes[k] - m - 3 * k : offset, false);
            if (g->claims.contract & FROM_START)
                offer_huge_text(g, sizes[0] + 2 * m + 100, m, from_end ? offset : boundary + 100,
                                true);
        }
        for (size_t turn = 0; turn < 6; turn++)
            offer_huge_pattern(g, boundary, lengths[turn / 2 * 3], turn % 2);
    }
}

void generate_gigabytes(Generator *g)
{
    if (SIZE_MAX <= UINT32_MAX)
        return;
    offer_scans(g, (uint64_t)1 << 31);
    offer_scans(g, (uint64_t)1 << 32);
    offer_huge_pattern(g, (uint64_t)1 << 32, 9, true);
}
