#include "oracle/truth.h"

#include "oracle/arena.h"
#include "oracle/naive.h"
#include "oracle/terms.h"

const char *const question_names[4] = {"first", "last", "all", "count"};

Tally tally_begin(const Case *c, unsigned questions, Buffer *offsets)
{
    bool has_start = c->terms.contract & FROM_START;
    if (offsets)
        buffer_cut(offsets, 0);
    return (Tally){{.known = questions, .first = NONE, .last = NONE, .list_end = NONE},
                   .earliest = has_start ? c->terms.from : 0,
                   .latest = has_start ? c->terms.from : UINT64_MAX,
                   .step =
                       c->terms.contract & NO_OVERLAP ? larger(bytes_length(&c->pattern), 1) : 1,
                   .offsets = offsets};
}

void tally_add(Tally *tally, size_t from, size_t to)
{
    Truth *truth = &tally->truth;
    if (from <= tally->latest)
        truth->last = to < tally->latest ? to : (size_t)tally->latest;
    if (to < tally->earliest)
        return;
    from = larger(from, (size_t)tally->earliest);
    size_t further = to > from ? (to - from) / tally->step : 0;
    if (truth->count == 0)
        truth->first = from;
    truth->count += 1 + further;
    truth->list_end = from + further * tally->step;
    tally->earliest = truth->list_end + tally->step;
    if (!tally->offsets || !(truth->known & ASKING(ALL)))
        return;
    for (size_t at = from; at <= to && truth->listed < MOST_LISTED;
         at += tally->step, truth->listed++)
        buffer_add(tally->offsets, &at, sizeof at);
    truth->all = (const size_t *)(void *)tally->offsets->data;
}

/* Searches t, which stands for a text that has `cut` more bytes in the run at `run_at`. What is left
 * of that run is one window long, and this window stands for all those inside the whole run. */
static void search(Tally *tally, Bytes p, Bytes t, size_t run_at, size_t cut)
{
    for (size_t at = 0; (at = naive_search(p.data, p.size, t.data, t.size, at)) != NONE; at++) {
        tally_add(tally, at > run_at ? at + cut : at, at >= run_at ? at + cut : at);
        if (tally->truth.known == ASKING(FIRST) && tally->truth.count)
            break;
    }
}

static void search_huge_text(Tally *tally, const Case *c)
{
    size_t kept = smaller(c->text.run_length, c->pattern.size);
    Buffer text = {0};
    bytes_flatten(&c->text, kept, &text);
    search(tally, c->pattern, bytes_of(text.data, text.size), c->text.run_at,
           c->text.run_length - kept);
    buffer_free(&text);
}

static void search_huge_pattern(Tally *tally, const Case *c)
{
    Arena pattern = {0};
    Arena text = {0};
    Surroundings around = {.whole_run = true, .pattern = &c->pattern};
    const uint8_t *p = arena_place(&pattern, &c->pattern, c->placement.pattern, &around);
    const uint8_t *t = arena_place(&text, &c->text, c->placement.text, &around);
    search(tally, bytes_of(p, pattern.length), bytes_of(t, text.length), 0, 0);
    arena_free(&pattern);
    arena_free(&text);
}

Truth truth_of(const Case *c, unsigned questions, Buffer *offsets)
{
    Tally tally = tally_begin(c, questions, offsets);
    Buffer room = {0};
    Case plain = case_as_searched(c, &room);
    if (plain.pattern.run_length)
        search_huge_pattern(&tally, &plain);
    else if (plain.text.run_length)
        search_huge_text(&tally, &plain);
    else
        search(&tally, plain.pattern, plain.text, 0, 0);
    buffer_free(&room);
    return tally.truth;
}

size_t truth_answer(const Truth *truth, Question question)
{
    if (question == FIRST)
        return truth->first;
    return question == LAST ? truth->last : truth->count;
}

size_t right_answer(const Case *c, Question question)
{
    Truth truth = truth_of(c, ASKING(question), NULL);
    return truth_answer(&truth, question);
}
