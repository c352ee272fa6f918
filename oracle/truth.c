#include "oracle/truth.h"

#include "oracle/arena.h"
#include "oracle/naive.h"

const char *const question_names[4] = {"first", "last", "all", "count"};

/* Notes the matches at from..to. */
static void note(Truth *truth, size_t from, size_t to, Buffer *offsets)
{
    if (truth->count == 0)
        truth->first = from;
    truth->last = to;
    truth->count += to - from + 1;
    if (truth->known & ASKING(ALL))
        for (size_t at = from; at <= to && truth->listed < MOST_LISTED; at++, truth->listed++)
            buffer_add(offsets, &at, sizeof at);
}

/* Searches t, which stands for a text that has `cut` more bytes in the run at `run_at`. What is left
 * of that run is one window long, and this window stands for all those inside the whole run. */
static void search(Truth *truth, Bytes p, Bytes t, size_t run_at, size_t cut, Buffer *offsets)
{
    for (size_t at = 0; (at = naive_search(p.data, p.size, t.data, t.size, at)) != NONE; at++) {
        note(truth, at > run_at ? at + cut : at, at >= run_at ? at + cut : at, offsets);
        if (truth->known == ASKING(FIRST))
            break;
    }
}

static void search_huge_text(Truth *truth, const Case *c, Buffer *offsets)
{
    size_t kept = smaller(c->text.run_length, c->pattern.size);
    Buffer text = {0};
    bytes_flatten(&c->text, kept, &text);
    search(truth, c->pattern, bytes_of(text.data, text.size), c->text.run_at,
           c->text.run_length - kept, offsets);
    buffer_free(&text);
}

static void search_huge_pattern(Truth *truth, const Case *c, Buffer *offsets)
{
    Arena pattern = {0};
    Arena text = {0};
    Surroundings around = {.whole_run = true, .pattern = &c->pattern};
    const uint8_t *p = arena_place(&pattern, &c->pattern, c->placement.pattern, &around);
    const uint8_t *t = arena_place(&text, &c->text, c->placement.text, &around);
    search(truth, bytes_of(p, pattern.length), bytes_of(t, text.length), 0, 0, offsets);
    arena_free(&pattern);
    arena_free(&text);
}

Truth truth_of(const Case *c, unsigned questions, Buffer *offsets)
{
    Truth truth = {.known = questions, .first = NONE, .last = NONE};
    buffer_cut(offsets, 0);

    if (c->pattern.run_length)
        search_huge_pattern(&truth, c, offsets);
    else if (c->text.run_length)
        search_huge_text(&truth, c, offsets);
    else
        search(&truth, c->pattern, c->text, 0, 0, offsets);
    truth.all = (const size_t *)(void *)offsets->data;
    return truth;
}

size_t truth_answer(const Truth *truth, Question question)
{
    return question == FIRST ? truth->first : question == LAST ? truth->last : truth->count;
}
