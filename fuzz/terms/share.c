/* Lays a case's pattern over its text. */
#include "fuzz/terms/dress.h"

#include "oracle/naive.h"

#include <string.h>

/* A place may not do, as where it cuts a character. */
enum { TRIES = 4 };

/* At a match, at the same start or end, across either end, or anywhere that they touch. */
static int64_t draw_place(CaseBuilder *dice, const Case *c)
{
    size_t m = c->pattern.size;
    size_t n = c->text.size;
    int64_t same_end = (int64_t)n - (int64_t)m;
    size_t style = draw(dice, 8);
    if (style < 2) {
        size_t match = naive_search(c->pattern.data, m, c->text.data, n, draw(dice, n));
        return match == NONE ? same_end : (int64_t)match;
    }
    int64_t outside = (int64_t)draw_length(dice, larger(m, 1));
    int64_t anywhere = (int64_t)draw(dice, n + m + 1) - (int64_t)m;
    int64_t places[] = {0, 0, same_end, -outside, same_end + outside, anywhere};
    return places[style - 2];
}

/* The text takes on what the pattern has there, its NUL included. */
static void overwrite_text(Case *c, bool is_terminated)
{
    int64_t at = c->placement.pattern_at;
    int64_t end = at + (int64_t)c->pattern.size;
    for (int64_t i = at > 0 ? at : 0; i < end && i < (int64_t)c->text.size; i++)
        c->text.data[i] = c->pattern.data[i - at];
    if (is_terminated && end >= 0 && end < (int64_t)c->text.size)
        c->text.data[end] = 0;
}

Case with_shared_memory(CaseBuilder *b, const Claims *claims, Case c, uint64_t seed)
{
    CaseBuilder dice = {.random = seed};
    for (size_t try = 0; try < TRIES && !case_is_huge(&c); try++) {
        Case shared = c;
        buffer_cut(&b->overlaid, 0);
        buffer_add(&b->overlaid, c.text.data, c.text.size);
        shared.text.data = (uint8_t *)buffer_text(&b->overlaid);
        shared.placement.is_shared = true;
        shared.placement.pattern = (Spot){0};
        /* Two strings that overlap end in the same NUL. */
        if (claims->pattern_terminated && claims->text_terminated)
            shared.placement.pattern_at = (int64_t)c.text.size - (int64_t)c.pattern.size;
        else
            shared.placement.pattern_at = draw_place(&dice, &c);
        overwrite_text(&shared, claims->pattern_terminated);
        if (claims_cover(claims, &shared))
            return shared;
    }
    return c;
}
