#include "fuzz/inputs/scenery.h"

#include <string.h>

/* Long fillers repeat after about this many bytes, which is far quicker than to draw them all. */
#define FRESH_BYTES (6 * KIB)

/* Repeats what the buffer holds from `start` on, until that part is `length` long. */
static void repeat_to(Buffer *buffer, size_t start, size_t length)
{
    for (size_t done; (done = buffer->size - start) && done < length;) {
        size_t more = smaller(done, length - done);
        uint8_t *end = buffer_extend(buffer, more);
        memcpy(end, end - done, more);
    }
    buffer_cut(buffer, start + length);
}

size_t add_pattern(CaseBuilder *b, unsigned kind, size_t m)
{
    static const Family plain[] = {WORD_WIDE,     WORD_WIDE,      WORD_DNA,
                                   WORD_BINARY,   WORD_RUNS,      WORD_NESTED,
                                   WORD_BORDERED, WORD_FIBONACCI, WORD_THUE_MORSE};
    if (m == 0)
        return 1;
    if (kind < COUNT_OF(plain)) {
        add_word(b, &b->pattern, plain[kind], m);
        return draw_length(b, m);
    }
    size_t period = kind < 12 ? 1 : draw_length(b, kind < 14 ? smaller(m, 8) : m);
    add_word(b, &b->pattern, kind < 12 ? WORD_RUN : (Family)draw(b, WORD_FAMILIES), period);
    repeat_to(&b->pattern, 0, m);
    return period;
}

static void add_crowd(CaseBuilder *b, Filler filler, size_t length, size_t gap)
{
    size_t m = b->pattern.size;
    size_t flaw = draw(b, m);
    bool regular = one_in(b, 3);
    size_t regular_gap = draw(b, gap + 1);
    size_t match_odds = draw_length(b, 32);
    for (size_t end = b->text.size + length; b->text.size < end;) {
        if (filler == FILL_MATCHES || (filler == FILL_MIXED && one_in(b, match_odds)))
            add_slice(b, 0, m);
        else
            add_near_miss(b, filler == FILL_SAME_MISS ? flaw : draw(b, m));
        add_foreign(b, regular ? regular_gap : draw(b, gap + 1));
    }
}

static void add_stretch(CaseBuilder *b, Filler filler, size_t length, size_t period, size_t gap)
{
    size_t m = b->pattern.size;
    size_t start = b->text.size;
    size_t fresh = smaller(length, FRESH_BYTES + 8 * (m + gap));
    if (m == 0 || length == 0 || filler == FILL_FOREIGN)
        add_foreign(b, length);
    else if (filler == FILL_LETTER)
        buffer_fill(&b->text, b->pattern.data[draw(b, m)], length);
    else if (filler == FILL_PERIODS)
        add_slice(b, 0, period);
    else if (filler == FILL_WORD)
        add_word(b, &b->text, (Family)draw(b, WORD_FAMILIES), fresh);
    else if (filler == FILL_SPLICES)
        add_splices(b, fresh);
    else
        add_crowd(b, filler, fresh, gap);
    repeat_to(&b->text, start, length);
}

void add_filler(CaseBuilder *b, Filler filler, size_t length, size_t period, size_t gap)
{
    static const Filler crowds[] = {FILL_ANY_MISSES, FILL_ANY_MISSES, FILL_MIXED, FILL_SPLICES};
    static const Filler calms[] = {FILL_MATCHES, FILL_MATCHES, FILL_MATCHES, FILL_FOREIGN};
    size_t end = b->text.size + length;
    if (filler != FILL_BURSTS)
        add_stretch(b, filler, length, period, gap);
    while (b->text.size < end) {
        Filler crowd = crowds[draw(b, COUNT_OF(crowds))];
        size_t crowd_length = 1 + draw(b, 4 * KIB + 32 * b->pattern.size);
        add_stretch(b, crowd, smaller(crowd_length, end - b->text.size), period, gap);
        Filler calm = calms[draw(b, COUNT_OF(calms))];
        size_t calm_gap = draw_length(b, 512);
        size_t calm_length = one_in(b, 2) ? draw(b, length) : draw_length(b, length);
        add_stretch(b, calm, smaller(calm_length, end - b->text.size), period, calm_gap);
    }
}

static void flaw_twice(CaseBuilder *b, uint8_t *window, size_t at)
{
    size_t other =
        (at + (one_in(b, 2) ? draw_length(b, 256) : 8 * draw_length(b, 32))) % b->pattern.size;
    uint8_t change = (uint8_t)(one_in(b, 2) ? window[at] ^ window[other] : 1 << draw(b, 8));
    window[at] ^= change;
    window[other] ^= change;
}

/* In the aligned block, of some power of two, that holds `at`. */
static void swap_letters(CaseBuilder *b, uint8_t *window, size_t at)
{
    size_t block = (size_t)1 << draw(b, 13);
    for (size_t i = at - at % block, end = smaller(i + block, b->pattern.size); i < end; i++)
        window[i] = b->letters[window[i] == b->letters[0]];
}

void add_target(CaseBuilder *b, Target target, size_t at)
{
    size_t m = b->pattern.size;
    if (m == 0 || target == NO_TARGET)
        return;
    if (target == ONE_FLAW)
        add_near_miss(b, at);
    else
        add_slice(b, target == A_SUFFIX ? at : 0, target == A_PREFIX ? at : m);
    if (target == TWO_FLAWS)
        flaw_twice(b, b->text.data + b->text.size - m, at);
    if (target == SWAPPED_LETTERS)
        swap_letters(b, b->text.data + b->text.size - m, at);
}
