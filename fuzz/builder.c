#include "fuzz/builder.h"

#include <string.h>

/* SplitMix64 */
static uint64_t next_random(CaseBuilder *b)
{
    uint64_t z = b->random += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

size_t draw(CaseBuilder *b, size_t bound)
{
    if (bound < 2)
        return 0;
    if (b->script.size == 0)
        return (size_t)((next_random(b) >> 32) * bound >> 32);
    size_t value = 0;
    for (size_t range = bound - 1; range && b->script.size; range >>= 8, b->script.size--)
        value = value << 8 | *b->script.data++;
    return value % bound;
}

bool one_in(CaseBuilder *b, size_t chances)
{
    return draw(b, chances) == chances - 1;
}

size_t draw_length(CaseBuilder *b, size_t most)
{
    size_t bits = 0;
    while (most >> bits)
        bits++;
    size_t ceiling = smaller((size_t)2 << draw(b, bits), most);
    return 1 + draw(b, ceiling);
}

void use_plain_letters(CaseBuilder *b)
{
    memcpy(b->letters, (uint8_t[]){'a', 'b', 'c', 'd'}, LETTERS);
    b->foreign = 'x';
}

void draw_letters(CaseBuilder *b)
{
    static const uint8_t edges[] = {0, 1, 0x7f, 0x80, 0x81, 0xfe, 0xff, '\n', ' ', 'A', 'a'};
    use_plain_letters(b);
    size_t style = draw(b, 4);
    uint8_t chosen[LETTERS + 1] = {0};
    for (size_t i = 0; style && i < sizeof chosen; i++) {
        size_t byte;
        if (style == 1 || (style == 2 && i == 0))
            byte = edges[draw(b, sizeof edges)];
        else if (style == 3 && (i == 0 || one_in(b, 2)))
            byte = draw(b, 256);
        else
            byte = chosen[0] ^ 1U << draw(b, 8);
        while ((b->without_nul && (uint8_t)byte == 0) || memchr(chosen, (uint8_t)byte, i))
            byte++;
        *(i < LETTERS ? &b->letters[i] : &b->foreign) = chosen[i] = (uint8_t)byte;
    }
}

Spot draw_spot(CaseBuilder *b)
{
    size_t style = draw(b, 6);
    if (style < 3)
        return (Spot){style < 2 ? GUARD_AFTER : GUARD_BEFORE, 0};
    size_t offset = style == 3 ? draw(b, SPOT_PAGE) : draw(b, 64);
    return (Spot){AT_OFFSET, (unsigned)(style == 4 ? SPOT_PAGE - 1 - offset : offset)};
}

void draw_placement(CaseBuilder *b)
{
    static const uint8_t dirt[] = {0xff, 0x01, 0x7f, 0xa5};
    b->placement = (Placement){0};
    b->placement.text = draw_spot(b);
    b->placement.pattern = draw_spot(b);
    b->placement.bait = one_in(b, 3) ? draw_length(b, 16) : 0;
    b->placement.stack = one_in(b, 32) ? dirt[draw(b, sizeof dirt)] : 0;
}

void draw_chunks(CaseBuilder *b)
{
    Placement *placement = &b->placement;
    /* Long texts get longer chunks, so that no case takes more than some hundred feeds. */
    size_t least = b->text.size / 256 + 1;
    size_t most = larger(b->text.size, 2 * b->pattern.size) + 1;
    placement->chunk_count = (uint8_t)(1 + draw(b, 4));
    size_t surely_not_empty = draw(b, placement->chunk_count);
    for (size_t i = 0; i < placement->chunk_count; i++) {
        size_t size = draw_length(b, most) - 1;
        placement->chunks[i] = (uint32_t)(i == surely_not_empty ? size + least : size);
    }
}

static uint8_t letter_for(const CaseBuilder *b, uint8_t byte, size_t letters)
{
    if (letters <= LETTERS)
        return b->letters[byte * letters >> 8];
    return byte == b->foreign || (byte == 0 && b->without_nul) ? b->letters[0] : byte;
}

enum { TABLE_PAYS = 128 }; /* bytes, in whole numbers of eight */

static void fill_randomly(CaseBuilder *b, uint8_t *word, size_t length, size_t letters)
{
    /* A script can spell out the start of a word; the rest takes eight bytes from each number. */
    uint64_t bits = 0;
    size_t i = 0;
    for (; i < length && i < TABLE_PAYS; i++, bits >>= 8) {
        if (i % 8 == 0)
            bits = next_random(b);
        word[i] = letter_for(b, (uint8_t)(b->script.size && i < 32 ? draw(b, 256) : bits), letters);
    }
    if (i == length)
        return;
    uint8_t table[256];
    for (size_t byte = 0; byte < 256; byte++)
        table[byte] = letter_for(b, (uint8_t)byte, letters);
    for (; i + 8 <= length; i += 8) {
        bits = next_random(b);
#pragma GCC unroll 8
        for (size_t k = 0; k < 8; k++)
            word[i + k] = table[bits >> 8 * k & 255];
    }
    for (bits = i < length ? next_random(b) : 0; i < length; i++, bits >>= 8)
        word[i] = table[bits & 255];
}

static void fill_with_any_letters(CaseBuilder *b, uint8_t *word, size_t length)
{
    static const size_t sizes[] = {2, 2, 3, LETTERS, 256};
    fill_randomly(b, word, length, sizes[draw(b, COUNT_OF(sizes))]);
}

void repeat_start(uint8_t *word, size_t period, size_t length)
{
    for (size_t done = period; done < length; done *= 2)
        memcpy(word + done, word, smaller(done, length - done));
}

/* u becomes u v u, again and again, so that every border has borders. */
static void fill_nested(CaseBuilder *b, uint8_t *word, size_t length)
{
    size_t done = smaller(draw_length(b, 3), length);
    fill_randomly(b, word, done, 2);
    while (done < length) {
        size_t middle = smaller(draw(b, 3), length - done);
        fill_randomly(b, word + done, middle, 3);
        size_t end = smaller(2 * done + middle, length);
        repeat_start(word, done + middle, end);
        done = end;
    }
}

static void fill_fibonacci(const CaseBuilder *b, uint8_t *word, size_t length)
{
    for (size_t i = 0; i < length && i < 2; i++)
        word[i] = b->letters[i];
    for (size_t previous = 1, done = 2; done < length;) {
        repeat_start(word, done, smaller(done + previous, length));
        done += previous;
        previous = done - previous;
    }
}

static void fill_runs(CaseBuilder *b, uint8_t *word, size_t length)
{
    for (size_t done = 0, turn = 0; done < length; turn++) {
        size_t run = turn % 2 && one_in(b, 2) ? 1 : draw_length(b, length - done);
        memset(word + done, b->letters[turn % 2 ? 1 + draw(b, 2) : 0], run);
        done += run;
    }
}

void add_word(CaseBuilder *b, Buffer *out, Family family, size_t length)
{
    uint8_t *word = buffer_extend(out, length);
    if (length == 0)
        return;
    if (family == WORD_RUN) {
        memset(word, b->letters[0], length);
    } else if (family == WORD_PERIODIC || family == WORD_BORDERED) {
        size_t part = draw_length(b, larger(length / 2, 1));
        size_t period = family == WORD_PERIODIC ? part : larger(length - part, 1);
        fill_with_any_letters(b, word, period);
        repeat_start(word, period, length);
    } else if (family == WORD_NESTED) {
        fill_nested(b, word, length);
    } else if (family == WORD_FIBONACCI) {
        fill_fibonacci(b, word, length);
    } else if (family == WORD_THUE_MORSE) {
        for (size_t i = 0; i < length; i++)
            word[i] = b->letters[__builtin_parityll(i)];
    } else if (family == WORD_RUNS) {
        fill_runs(b, word, length);
    } else {
        fill_randomly(b, word, length, family == WORD_BINARY ? 2 : family == WORD_DNA ? 4 : 256);
    }
}

void add_foreign(CaseBuilder *b, size_t times)
{
    buffer_fill(&b->text, b->foreign, times);
}

void add_flaw(CaseBuilder *b, uint8_t *byte)
{
    uint8_t other = b->letters[one_in(b, 3) ? 2 : 0];
    *byte = other == *byte ? b->letters[1] : other;
}

/* The ends of a word, and the bytes near them, matter more than the rest. */
static size_t draw_position(CaseBuilder *b, size_t length)
{
    size_t style = draw(b, 3);
    size_t position = style ? draw_length(b, length) - 1 : draw(b, length);
    return style == 1 ? length - 1 - position : position;
}

void draw_pattern(CaseBuilder *b, size_t m)
{
    buffer_cut(&b->pattern, 0);
    add_word(b, &b->pattern, (Family)draw(b, WORD_FAMILIES), m);
    if (m && one_in(b, 2))
        add_flaw(b, &b->pattern.data[draw_position(b, m)]);
}

void add_slice(CaseBuilder *b, size_t from, size_t to)
{
    if (to > from)
        buffer_add(&b->text, b->pattern.data + from, to - from);
}

void add_near_miss(CaseBuilder *b, size_t flaw)
{
    add_slice(b, 0, b->pattern.size);
    uint8_t *byte = b->text.data + b->text.size - b->pattern.size + flaw;
    if (one_in(b, 3))
        *byte = b->foreign;
    else
        add_flaw(b, byte);
}

static void add_splice(CaseBuilder *b)
{
    size_t m = b->pattern.size;
    size_t cut = draw_position(b, m);
    switch (draw(b, 10)) {
    case 0:
    case 1:
        add_slice(b, 0, larger(cut, 1));
        break;
    case 2:
    case 3:
        add_slice(b, cut, m);
        break;
    case 4:
        add_slice(b, cut, cut + draw_length(b, m - cut));
        break;
    case 5:
    case 6:
        add_near_miss(b, cut);
        break;
    case 7:
        add_foreign(b, one_in(b, 4) ? draw_length(b, m + 1) : 1);
        break;
    case 8:
        add_word(b, &b->text, WORD_BINARY, draw_length(b, 4));
        break;
    default:
        add_slice(b, one_in(b, 3) ? 0 : smaller(m - 1, 1), m);
    }
}

void add_splices(CaseBuilder *b, size_t length)
{
    size_t end = b->text.size + length;
    if (b->pattern.size == 0)
        add_word(b, &b->text, WORD_DNA, length);
    while (b->text.size < end)
        add_splice(b);
}

Case builder_case(CaseBuilder *b)
{
    return (Case){bytes_of(buffer_text(&b->pattern), b->pattern.size),
                  bytes_of(buffer_text(&b->text), b->text.size), .placement = b->placement};
}

void builder_free(CaseBuilder *b)
{
    buffer_free(&b->pattern);
    buffer_free(&b->text);
    buffer_free(&b->mapped);
    buffer_free(&b->spelt);
    buffer_free(&b->dressed);
    buffer_free(&b->overlaid);
}
