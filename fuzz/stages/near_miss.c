/* Windows that almost match: for searches that compare only part of one, or trust a hash. */
#include "fuzz/stages/generator.h"

/* Begins a text that ends with a copy of the pattern, and returns that copy to be spoiled. */
static uint8_t *begin_candidate(CaseBuilder *b)
{
    add_foreign(b, one_in(b, 3) ? 0 : draw_length(b, 100));
    add_slice(b, 0, b->pattern.size);
    return b->text.data + b->text.size - b->pattern.size;
}

static void offer_candidate(Generator *g)
{
    CaseBuilder *b = &g->builder;
    if (one_in(b, 3))
        add_slice(b, 0, b->pattern.size);
    add_foreign(b, one_in(b, 3) ? 0 : draw_length(b, 100));
    offer(g);
}

static void flaw_every_place(Generator *g, size_t m)
{
    CaseBuilder *b = &g->builder;
    for (size_t at = 0; at < m; at++) {
        if (!begin_with_pattern(g, m <= 130 && one_in(b, 2) ? WORD_FAMILIES : WORD_WIDE, m))
            return;
        add_flaw(b, begin_candidate(b) + at);
        offer_candidate(g);
    }
}

/* Sums and exclusive-ors, rotated or not, miss two changes that cancel. */
static void flaw_twice(Generator *g, size_t distance, bool swap)
{
    CaseBuilder *b = &g->builder;
    size_t m = distance + draw_length(b, 300);
    if (!begin_with_pattern(g, WORD_WIDE, m))
        return;
    size_t at = draw(b, m - distance);
    uint8_t *left = begin_candidate(b) + at;
    uint8_t *right = left + distance;
    uint8_t change = (uint8_t)(swap ? *left ^ *right : 1 << draw(b, 8));
    *left ^= change;
    *right ^= change;
    offer_candidate(g);
}

/* Thue-Morse words and their complements collide under every polynomial hash modulo 2^k. */
static void complement_thue_morse(Generator *g, size_t length)
{
    CaseBuilder *b = &g->builder;
    size_t border = one_in(b, 2) ? 0 : draw_length(b, 100);
    if (!begin_with_pattern(g, WORD_WIDE, border))
        return;
    add_word(b, &b->pattern, WORD_THUE_MORSE, length);
    add_word(b, &b->pattern, WORD_WIDE, border);
    uint8_t *word = begin_candidate(b) + border;
    for (size_t i = 0; i < length; i++)
        word[i] = b->letters[word[i] == b->letters[0]];
    offer_candidate(g);
}

/* The two windows differ by the modulus, written in the hash's base with digits around 0. */
static void differ_by_modulus(Generator *g, int base, uint64_t modulus, bool low_digit_first)
{
    CaseBuilder *b = &g->builder;
    int digits[64];
    size_t count = 0;
    for (uint64_t rest = modulus; rest; count++) {
        int digit = (int)(rest % (uint64_t)base);
        bool carry = 2 * digit > base;
        digits[count] = carry ? digit - base : digit;
        rest = rest / (uint64_t)base + carry;
    }
    size_t border = one_in(b, 3) ? 0 : draw_length(b, 150);
    if (!begin_with_pattern(g, WORD_WIDE, count + 2 * border))
        return;
    uint8_t *word = begin_candidate(b) + border;
    for (size_t i = 0; i < count; i++) {
        int digit = digits[low_digit_first ? i : count - 1 - i];
        b->pattern.data[border + i] = (uint8_t)(1 + (digit < 0 ? -digit : 0));
        word[i] = (uint8_t)(1 + (digit > 0 ? digit : 0));
    }
    offer_candidate(g);
}

/* One more in one place and `base` fewer in the next cancel under any modulus. */
static void carry_a_digit(Generator *g, uint8_t base, bool low_digit_first)
{
    CaseBuilder *b = &g->builder;
    size_t border = draw_length(b, 150) - 1;
    if (!begin_with_pattern(g, WORD_WIDE, 2 + 2 * border))
        return;
    uint8_t *word = begin_candidate(b) + border;
    b->pattern.data[border + low_digit_first] = 1;
    b->pattern.data[border + !low_digit_first] = (uint8_t)(base + 1);
    word[low_digit_first] = 2;
    word[!low_digit_first] = 1;
    offer_candidate(g);
}

static void collide_hashes(Generator *g)
{
    static const uint64_t moduli[] = {
        101,        65521,      65537,       1000003,     16777213,    998244353,
        1000000007, 1000000009, 0x7fffffffU, 0xfffffffbU, 0xffffffffU, ((uint64_t)1 << 61) - 1};
    for (size_t round = 0; round < by_effort(g, 2, 8, 40); round++) {
        for (size_t distance = 1; distance <= 260; distance++)
            flaw_twice(g, distance, round % 2);
        for (size_t length = 2; length <= 4096; length *= 2)
            complement_thue_morse(g, length);
        for (uint8_t base = 1; base < 255; base++)
            carry_a_digit(g, base, round % 2);
        for (int base = 251; base <= 271; base++)
            for (size_t i = 0; i < COUNT_OF(moduli); i++)
                differ_by_modulus(g, base, moduli[i], round % 2);
    }
}

void generate_near_misses(Generator *g)
{
    static const size_t longer[] = {200, 255, 256, 257, 300, 511, 512, 513, 777, 1025, 1500, 2049};
    for (size_t round = 0; round < by_effort(g, 1, 3, 12); round++)
        for (size_t m = 1; m <= by_effort(g, 70, 130, 300); m++)
            flaw_every_place(g, m);
    collide_hashes(g);
    for (size_t i = 0; i < by_effort(g, 5, COUNT_OF(longer), COUNT_OF(longer)); i++)
        flaw_every_place(g, longer[i]);
}
