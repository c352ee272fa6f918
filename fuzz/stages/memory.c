/* Stages about where the arguments lie, and what lies around them. */
#include "fuzz/stages/generator.h"

/* Every length up to a few words, then both sides of the vector widths. */
static size_t next_width(size_t m)
{
    size_t beyond = m % 16;
    return m < 20 || beyond == 15 || beyond == 0 ? m + 1 : m + 15 - beyond;
}

typedef enum { ABSENT, AT_START, AT_END, CUT_AT_START, CUT_AT_END, SPLICED, LAYOUTS } Layout;

/* A text of exactly n bytes that leads a search up to one of its ends. */
static void lay_out(CaseBuilder *b, Layout layout, size_t n)
{
    size_t m = b->pattern.size;
    bool cut = layout == CUT_AT_START || layout == CUT_AT_END;
    size_t kept = smaller(cut && m ? m - draw_length(b, m) : m, n);
    if (layout == SPLICED)
        add_splices(b, n);
    if (layout == AT_START || layout == CUT_AT_START)
        add_slice(b, m - kept, m);
    size_t end = layout == AT_END || layout == CUT_AT_END ? n - kept : n;
    uint8_t filler = m && one_in(b, 3) ? b->pattern.data[draw(b, m)] : b->foreign;
    buffer_fill(&b->text, filler, end - smaller(b->text.size, end));
    add_slice(b, 0, n - smaller(b->text.size, n));
    buffer_cut(&b->text, n);
}

void generate_guards(Generator *g)
{
    CaseBuilder *b = &g->builder;
    for (size_t m = 0; m <= 129; m = next_width(m))
        for (size_t n = m > 8 ? m - 3 : 0; n <= m + by_effort(g, 34, 130, 600); n++)
            for (unsigned turn = 0; turn < 2 * LAYOUTS; turn++) {
                if (!begin_with_pattern(g, WORD_FAMILIES, m))
                    return;
                lay_out(b, (Layout)(turn / 2), n);
                b->placement.text.side = turn % 2 ? GUARD_BEFORE : GUARD_AFTER;
                b->placement.pattern.side = one_in(b, 2) ? GUARD_BEFORE : GUARD_AFTER;
                offer(g);
            }
}

void generate_bait(Generator *g)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < by_effort(g, 10000, 40000, 400000); round++) {
        size_t m = draw_length(b, 300);
        if (!begin_with_pattern(g, WORD_FAMILIES, m))
            return;
        size_t outside = one_in(b, 4) ? m : draw_length(b, m);
        size_t filler = draw_length(b, round % 16 ? 200 : 5000) - 1;
        bool at_end = round % 3;
        if (!at_end)
            add_slice(b, outside, m);
        add_foreign(b, filler);
        if (at_end)
            add_slice(b, 0, m - outside);
        b->placement.bait = outside;
        b->placement.text = (Spot){AT_OFFSET, (unsigned)draw(b, 128)};
        offer(g);
    }
}

void generate_shared(Generator *g)
{
    CaseBuilder *b = &g->builder;
    g->shares_memory = true;
    /* The pattern is often the longer one, and so may hold the text. */
    for (size_t round = 0; round < by_effort(g, 2000, 10000, 100000); round++) {
        size_t most = round % 4 ? 8 : 80;
        if (!begin_with_pattern(g, WORD_FAMILIES, draw(b, most)))
            return;
        size_t n = draw(b, 2 * most);
        lay_out(b, round % 2 ? SPLICED : (Layout)draw(b, LAYOUTS), n);
        offer(g);
    }
    offer_structured(g, 2, 40, by_effort(g, 500, 3000, 30000));
    offer_structured(g, 41, 1300, by_effort(g, 40, 300, 3000));
    for (size_t turn = 0; turn < by_effort(g, 8, 40, 400); turn++) {
        size_t m = draw_length(b, 5000);
        offer_roomy(g, m, m + draw(b, 70000));
    }
}

/* The only match, `offset` bytes from one end of a text of about n bytes. */
static void offer_match_near_an_end(Generator *g, size_t n, size_t offset, bool from_end)
{
    CaseBuilder *b = &g->builder;
    size_t rest = n - smaller(n, offset + b->pattern.size);
    add_foreign(b, from_end ? rest : offset);
    add_slice(b, 0, b->pattern.size);
    add_foreign(b, from_end ? offset : rest);
    offer(g);
}

static void sweep_text_alignment(Generator *g, size_t longest, size_t rounds)
{
    CaseBuilder *b = &g->builder;
    for (size_t round = 0; round < rounds; round++)
        for (unsigned alignment = 0; alignment < 64; alignment++) {
            size_t n = longest / 4 + draw(b, longest - longest / 4);
            if (!begin_with_pattern(g, WORD_FAMILIES, draw_length(b, smaller(n, 300))))
                return;
            b->placement.text = (Spot){AT_OFFSET, alignment + 64 * (unsigned)draw(b, 64)};
            if (one_in(b, 2))
                b->placement.pattern = (Spot){AT_OFFSET, (unsigned)draw(b, 64)};
            size_t offset = round % 4 < 2 ? 0 : draw_length(b, 80);
            offer_match_near_an_end(g, n, offset, round % 2);
        }
}

/* Each argument in turn has its first `before` bytes on one page and the rest on the next. */
static void cross_pages(Generator *g, size_t before)
{
    CaseBuilder *b = &g->builder;
    Spot across = {AT_OFFSET, (unsigned)(SPOT_PAGE - before)};
    for (size_t round = 0; round < by_effort(g, 10, 60, 300); round++) {
        bool pattern_crosses = round % 2;
        size_t m = draw_length(b, 80) + (pattern_crosses && round % 3 ? before : 0);
        if (!begin_with_pattern(g, WORD_FAMILIES, m))
            return;
        if (pattern_crosses)
            b->placement.pattern = across;
        if (!pattern_crosses || one_in(b, 4))
            b->placement.text = across;
        if (pattern_crosses && one_in(b, 2))
            add_near_miss(b, draw(b, m));
        size_t offset = before + 2 - draw(b, smaller(m + 4, before + 3));
        offer_match_near_an_end(g, draw_length(b, 600), offset, false);
    }
}

void generate_alignment(Generator *g)
{
    sweep_text_alignment(g, 32, by_effort(g, 20, 100, 1000));
    sweep_text_alignment(g, 160, by_effort(g, 20, 200, 2000));
    sweep_text_alignment(g, 1200, by_effort(g, 8, 160, 1000));
    for (size_t before = 1; before <= 130; before++)
        cross_pages(g, before);
    sweep_text_alignment(g, 10000, by_effort(g, 4, 40, 400));
    sweep_text_alignment(g, 100000, by_effort(g, 0, 4, 40));
}

/* Changes a little, so that whatever was remembered from the last call still seems to fit. */
static void change_a_little(CaseBuilder *b, Buffer *earlier)
{
    size_t m = b->pattern.size;
    buffer_cut(earlier, 0);
    buffer_add(earlier, b->pattern.data, m);
    switch (draw(b, 6)) {
    case 0:
        return;
    case 1:
        draw_pattern(b, m);
        break;
    case 2:
        buffer_cut(&b->pattern, draw_length(b, m));
        break;
    case 3:
        add_word(b, &b->pattern, WORD_DNA, draw_length(b, 4));
        break;
    case 4:
        break;
    default:
        add_flaw(b, &b->pattern.data[draw(b, m)]);
    }
    if (one_in(b, 4))
        return;
    size_t n = b->text.size;
    buffer_cut(&b->text, 0);
    if (one_in(b, 2))
        buffer_add(&b->text, earlier->data, m);
    add_splices(b, draw(b, m + 8));
    add_slice(b, 0, b->pattern.size);
    add_foreign(b, n - smaller(n, b->text.size));
    if (one_in(b, 2))
        buffer_cut(&b->text, n);
}

/* More than 2^16 calls, since tables are sometimes cleared by counting generations. */
void generate_repeats(Generator *g)
{
    static const uint8_t dirt[] = {0xff, 0x01, 0x7f, 0xa5, 0x80, 0x02};
    CaseBuilder *b = &g->builder;
    Buffer earlier = {0};
    for (size_t round = 0; round < by_effort(g, 1000, 8500, 20000); round++) {
        size_t m = draw_length(b, round % 32 ? 40 : 1200);
        if (!begin_with_pattern(g, WORD_FAMILIES, m))
            break;
        add_splices(b, draw_length(b, round % 16 ? 100 : 2000));
        b->placement = (Placement){.pattern = {AT_OFFSET, 0}, .text = {AT_OFFSET, 0}};
        for (size_t call = 0; call < 8; call++) {
            b->placement.stack = round % 4 ? 0 : dirt[draw(b, sizeof dirt)];
            offer(g);
            change_a_little(b, &earlier);
        }
    }
    buffer_free(&earlier);
}
