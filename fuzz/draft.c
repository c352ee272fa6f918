#include "draft.h"

#include <string.h>

/* SplitMix64 */
static uint64_t next_random(Draft *d)
{
    uint64_t z = d->random += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

size_t draw(Draft *d, size_t bound)
{
    if (bound < 2)
        return 0;
    if (d->script.size == 0)
        return (size_t)((next_random(d) >> 32) * bound >> 32);
    size_t value = 0;
    for (size_t range = bound - 1; range && d->script.size; range >>= 8, d->script.size--)
        value = value << 8 | *d->script.data++;
    return value % bound;
}

bool one_in(Draft *d, size_t chances)
{
    return draw(d, chances) == chances - 1;
}

size_t draw_length(Draft *d, size_t most)
{
    size_t bits = 0;
    while (most >> bits)
        bits++;
    size_t ceiling = smaller((size_t)2 << draw(d, bits), most);
    return 1 + draw(d, ceiling);
}

void use_plain_letters(Draft *d)
{
    memcpy(d->letters, (uint8_t[]){'a', 'b', 'c', 'd'}, LETTERS);
    d->foreign = 'x';
}

void draw_letters(Draft *d)
{
    static const uint8_t edges[] = {0, 1, 0x7f, 0x80, 0x81, 0xfe, 0xff, '\n', ' ', 'A', 'a'};
    use_plain_letters(d);
    size_t style = draw(d, 4);
    uint8_t chosen[LETTERS + 1] = {0};
    for (size_t i = 0; style && i < sizeof chosen; i++) {
        size_t byte;
        if (style == 1 || (style == 2 && i == 0))
            byte = edges[draw(d, sizeof edges)];
        else if (style == 3 && (i == 0 || one_in(d, 2)))
            byte = draw(d, 256);
        else
            byte = chosen[0] ^ 1U << draw(d, 8);
        while ((d->without_nul && (uint8_t)byte == 0) || memchr(chosen, (uint8_t)byte, i))
            byte++;
        *(i < LETTERS ? &d->letters[i] : &d->foreign) = chosen[i] = (uint8_t)byte;
    }
}

Spot draw_spot(Draft *d)
{
    size_t style = draw(d, 6);
    if (style < 3)
        return (Spot){style < 2 ? GUARD_AFTER : GUARD_BEFORE, 0};
    size_t offset = style == 3 ? draw(d, SPOT_PAGE) : draw(d, 64);
    return (Spot){AT_OFFSET, (unsigned)(style == 4 ? SPOT_PAGE - 1 - offset : offset)};
}

void draw_placement(Draft *d)
{
    static const uint8_t dirt[] = {0xff, 0x01, 0x7f, 0xa5};
    d->placement = (Placement){0};
    d->placement.text = draw_spot(d);
    d->placement.pattern = draw_spot(d);
    d->placement.bait = one_in(d, 3) ? draw_length(d, 16) : 0;
    d->placement.stack = one_in(d, 32) ? dirt[draw(d, sizeof dirt)] : 0;
}

void draw_chunks(Draft *d)
{
    Placement *placement = &d->placement;
    /* Long texts get longer chunks, so that no case takes more than some hundred feeds. */
    size_t least = d->text.size / 256 + 1;
    size_t most = larger(d->text.size, 2 * d->pattern.size) + 1;
    placement->chunk_count = (uint8_t)(1 + draw(d, 4));
    size_t surely_not_empty = draw(d, placement->chunk_count);
    for (size_t i = 0; i < placement->chunk_count; i++) {
        size_t size = draw_length(d, most) - 1;
        placement->chunks[i] = (uint32_t)(i == surely_not_empty ? size + least : size);
    }
}

static void fill_randomly(Draft *d, uint8_t *word, size_t length, size_t letters)
{
    /* A script can spell out the start of a word; the rest takes eight bytes from each number. */
    uint64_t bits = 0;
    for (size_t i = 0; i < length; i++, bits >>= 8) {
        if (i % 8 == 0)
            bits = next_random(d);
        uint8_t byte = (uint8_t)(d->script.size && i < 32 ? draw(d, 256) : bits);
        if (letters <= LETTERS)
            byte = d->letters[byte * letters >> 8];
        else if (byte == d->foreign || (byte == 0 && d->without_nul))
            byte = d->letters[0];
        word[i] = byte;
    }
}

static void fill_with_any_letters(Draft *d, uint8_t *word, size_t length)
{
    static const size_t sizes[] = {2, 2, 3, LETTERS, 256};
    fill_randomly(d, word, length, sizes[draw(d, COUNT_OF(sizes))]);
}

static void repeat_start(uint8_t *word, size_t period, size_t length)
{
    for (size_t i = period; i < length; i++)
        word[i] = word[i - period];
}

/* u becomes u v u, again and again, so that every border has borders. */
static void fill_nested(Draft *d, uint8_t *word, size_t length)
{
    size_t done = smaller(draw_length(d, 3), length);
    fill_randomly(d, word, done, 2);
    while (done < length) {
        size_t middle = smaller(draw(d, 3), length - done);
        fill_randomly(d, word + done, middle, 3);
        size_t end = smaller(2 * done + middle, length);
        repeat_start(word, done + middle, end);
        done = end;
    }
}

static void fill_fibonacci(const Draft *d, uint8_t *word, size_t length)
{
    for (size_t i = 0; i < length && i < 2; i++)
        word[i] = d->letters[i];
    for (size_t previous = 1, done = 2; done < length;) {
        repeat_start(word, done, smaller(done + previous, length));
        done += previous;
        previous = done - previous;
    }
}

static void fill_runs(Draft *d, uint8_t *word, size_t length)
{
    for (size_t done = 0, turn = 0; done < length; turn++) {
        size_t run = turn % 2 && one_in(d, 2) ? 1 : draw_length(d, length - done);
        memset(word + done, d->letters[turn % 2 ? 1 + draw(d, 2) : 0], run);
        done += run;
    }
}

void add_word(Draft *d, Buffer *out, Family family, size_t length)
{
    uint8_t *word = buffer_extend(out, length);
    if (length == 0)
        return;
    if (family == WORD_RUN) {
        memset(word, d->letters[0], length);
    } else if (family == WORD_PERIODIC || family == WORD_BORDERED) {
        size_t part = draw_length(d, larger(length / 2, 1));
        size_t period = family == WORD_PERIODIC ? part : larger(length - part, 1);
        fill_with_any_letters(d, word, period);
        repeat_start(word, period, length);
    } else if (family == WORD_NESTED) {
        fill_nested(d, word, length);
    } else if (family == WORD_FIBONACCI) {
        fill_fibonacci(d, word, length);
    } else if (family == WORD_THUE_MORSE) {
        for (size_t i = 0; i < length; i++)
            word[i] = d->letters[__builtin_parityll(i)];
    } else if (family == WORD_RUNS) {
        fill_runs(d, word, length);
    } else {
        fill_randomly(d, word, length, family == WORD_BINARY ? 2 : family == WORD_DNA ? 4 : 256);
    }
}

void add_foreign(Draft *d, size_t times)
{
    buffer_fill(&d->text, d->foreign, times);
}

void add_flaw(Draft *d, uint8_t *byte)
{
    uint8_t other = d->letters[one_in(d, 3) ? 2 : 0];
    *byte = other == *byte ? d->letters[1] : other;
}

/* The ends of a word, and the bytes near them, matter more than the rest. */
static size_t draw_position(Draft *d, size_t length)
{
    size_t style = draw(d, 3);
    size_t position = style ? draw_length(d, length) - 1 : draw(d, length);
    return style == 1 ? length - 1 - position : position;
}

void draw_pattern(Draft *d, size_t m)
{
    buffer_cut(&d->pattern, 0);
    add_word(d, &d->pattern, (Family)draw(d, WORD_FAMILIES), m);
    if (m && one_in(d, 2))
        add_flaw(d, &d->pattern.data[draw_position(d, m)]);
}

void add_slice(Draft *d, size_t from, size_t to)
{
    if (to > from)
        buffer_add(&d->text, d->pattern.data + from, to - from);
}

void add_near_miss(Draft *d, size_t flaw)
{
    add_slice(d, 0, d->pattern.size);
    uint8_t *byte = d->text.data + d->text.size - d->pattern.size + flaw;
    if (one_in(d, 3))
        *byte = d->foreign;
    else
        add_flaw(d, byte);
}

static void add_splice(Draft *d)
{
    size_t m = d->pattern.size;
    size_t cut = draw_position(d, m);
    switch (draw(d, 10)) {
    case 0:
    case 1:
        add_slice(d, 0, larger(cut, 1));
        break;
    case 2:
    case 3:
        add_slice(d, cut, m);
        break;
    case 4:
        add_slice(d, cut, cut + draw_length(d, m - cut));
        break;
    case 5:
    case 6:
        add_near_miss(d, cut);
        break;
    case 7:
        add_foreign(d, one_in(d, 4) ? draw_length(d, m + 1) : 1);
        break;
    case 8:
        add_word(d, &d->text, WORD_BINARY, draw_length(d, 4));
        break;
    default:
        add_slice(d, one_in(d, 3) ? 0 : smaller(m - 1, 1), m);
    }
}

void add_splices(Draft *d, size_t length)
{
    size_t end = d->text.size + length;
    if (d->pattern.size == 0)
        add_word(d, &d->text, WORD_DNA, length);
    while (d->text.size < end)
        add_splice(d);
}

Case draft_case(Draft *d)
{
    return (Case){bytes_of(buffer_text(&d->pattern), d->pattern.size),
                  bytes_of(buffer_text(&d->text), d->text.size), d->placement};
}

void draft_free(Draft *d)
{
    buffer_free(&d->pattern);
    buffer_free(&d->text);
}
