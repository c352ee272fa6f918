/* Alphabets of wide units that a search for bytes, or for narrower units, takes for one another. */
#include "fuzz/terms/dress.h"

/* So many of a case's bytes, from the start of its pattern, are given units that are akin. */
enum { KIN = 6, SAMPLED_BYTES = 64 };

static const uint32_t notable[] = {
    'a',     'A',      1,         0x80,       0xff,       0x100,     0x161,   0x212a,
    0x17f,   0x6161,   0x7fff,    0x8000,     0xd800,     0xd83d,    0xdbff,  0xdc00,
    0xde00,  0xdfff,   0xfeff,    0xfffe,     0xffff,     0x4e2d,    0x10000, 0x10061,
    0x1f600, 0x10ffff, 0x1000000, 0x7fffffff, 0x80000000, 0xffffffff};

static uint32_t relative_of(CaseBuilder *dice, uint32_t unit, uint32_t max_unit)
{
    unsigned bits = max_unit > UINT16_MAX ? 32 : 16;
    unsigned shift = 8 * (1 + (unsigned)draw(dice, bits / 8 - 1));
    uint32_t mask = UINT32_MAX >> (32 - bits);
    switch (draw(dice, 6)) {
    case 0: /* two of these side by side hold the bytes of the other */
    case 1:
        return (unit << shift | unit >> (bits - shift)) & mask;
    case 2:
        return unit ^ 1U << shift;
    case 3:
        return unit & (mask >> shift);
    case 4:
        return unit ^ 1U << draw(dice, bits);
    default: /* the other half of a surrogate pair, or the other case */
        return unit ^ (unit >> 11 == 0xd800 >> 11 ? 0x400 : 0x20);
    }
}

/* A number of the subject's own, now and then beside it; or 0 if that is too large. */
static uint32_t learned_unit(CaseBuilder *dice, uint32_t max_unit, const Learned *learned)
{
    size_t number = learned->numbers[draw(dice, learned->number_count)];
    number += one_in(dice, 3) ? 2 * draw(dice, 2) - 1 : 0;
    return number <= max_unit ? (uint32_t)number : 0;
}

static void assign_kin(CaseBuilder *dice, uint32_t max_unit, const Learned *learned, const Case *c,
                       Alphabet *alphabet)
{
    uint32_t units[KIN];
    do
        units[0] = notable[draw(dice, COUNT_OF(notable))];
    while (units[0] > max_unit);
    for (size_t i = 1; i < KIN; i++) {
        uint32_t other = units[one_in(dice, 2) ? 0 : draw(dice, i)];
        units[i] = relative_of(dice, other, max_unit);
        units[i] = units[i] > max_unit ? other : units[i];
    }
    bool from_code = learned->number_count && one_in(dice, 2);
    for (size_t i = 0; from_code && i < KIN; i++)
        units[i] = one_in(dice, 4) ? units[i] : learned_unit(dice, max_unit, learned);
    /* Chance would seldom put the halves of a surrogate pair side by side. */
    if (max_unit >= UINT16_MAX && one_in(dice, 6)) {
        units[0] = 0xd800 + (uint32_t)draw(dice, 0x400);
        units[1] = 0xdc00 + (uint32_t)draw(dice, 0x400);
    }
    bool seen[ALPHABET_SIZE] = {false};
    size_t given = 0;
    size_t turn = draw(dice, 2);
    for (const Bytes *bytes = &c->pattern; bytes; bytes = bytes == &c->text ? NULL : &c->text)
        for (size_t i = 0; i < smaller(bytes->size, SAMPLED_BYTES) && given < KIN; i++) {
            if (!seen[bytes->data[i]])
                alphabet_assign(alphabet, bytes->data[i], units[given++ ^ turn]);
            seen[bytes->data[i]] = true;
        }
}

/* All units differ only in eight bits, which may be low or high ones. */
static void spread(CaseBuilder *dice, uint32_t max_unit, Alphabet *alphabet)
{
    uint32_t base;
    unsigned shift;
    do {
        shift = 4 * (unsigned)draw(dice, 7);
        base = one_in(dice, 3) ? 0 : notable[draw(dice, COUNT_OF(notable))];
        base &= ~(0xffU << shift);
    } while ((base | 0xffU << shift) > max_unit);
    for (uint32_t byte = 1; byte < ALPHABET_SIZE; byte++)
        alphabet->units[byte] = base | byte << shift;
}

bool draw_alphabet(CaseBuilder *dice, uint32_t max_unit, const Learned *learned, const Case *c,
                   Alphabet *alphabet)
{
    size_t style = draw(dice, 4);
    if (style == 0 || max_unit <= UINT8_MAX)
        return false;
    alphabet_reset(alphabet);
    if (style == 1)
        spread(dice, max_unit, alphabet);
    else
        assign_kin(dice, max_unit, learned, c, alphabet);
    return true;
}
