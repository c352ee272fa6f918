/* Turns some letters of a case in ASCII into characters of two to four bytes, which share some of those. */
#include "fuzz/terms/dress.h"

#include <string.h>

/* A longer case is mostly there for its lengths, which this changes. */
enum { SHORT_CASE = 400, MOST_REPLACED = 6, FIRST_HIGH = 0x80 };
#define LONGEST_CASE (256 * KIB)

/* The least and the greatest of each length, those beside the surrogates, and some in common use. */
static const uint32_t notable[] = {0x80,   0xe9,    0xa9,    0x416,   0x7ff,   0x800,
                                   0x20ac, 0x4e2d,  0xd7ff,  0xe000,  0xfeff,  0xfffd,
                                   0xffff, 0x10000, 0x1f600, 0x20820, 0x10ffff};

/* The bytes that stand for one character. */
typedef struct {
    uint8_t bytes[4];
    size_t size;
} Spelling;

typedef struct {
    const Claims *claims;
    Alphabet *alphabet; /* for wide units */
    uint8_t next_byte;  /* that stands for none of them yet */
    uint32_t characters[MOST_REPLACED];
    size_t count;
    Spelling spellings[FIRST_HIGH];
} Speller;

static bool is_new_character(const Speller *s, uint32_t character)
{
    bool is_valid = character >= FIRST_HIGH && character <= LARGEST_CHARACTER;
    if (!is_valid || (character >= 0xd800 && character <= 0xdfff))
        return false;
    uint32_t most = s->claims->max_unit;
    if ((s->claims->contract & WIDE) && most < UINT16_MAX && character > most)
        return false;
    for (size_t i = 0; i < s->count; i++)
        if (s->characters[i] == character)
            return false;
    return true;
}

/* One bit apart, two characters have all their bytes but one in common. */
static uint32_t draw_character(CaseBuilder *dice, const Speller *s)
{
    if (!s->count || one_in(dice, 2))
        return notable[draw(dice, COUNT_OF(notable))];
    uint32_t other = s->characters[draw(dice, s->count)];
    return other ^ 1U << draw(dice, 18);
}

static Spelling in_utf8(uint32_t character)
{
    Spelling spelling = {.size = 2};
    spelling.size += character > 0x7ff;
    spelling.size += character > 0xffff;
    for (size_t i = spelling.size - 1; i; i--, character >>= 6)
        spelling.bytes[i] = (uint8_t)(0x80 | (character & 0x3f));
    spelling.bytes[0] = (uint8_t)(0xf00 >> spelling.size | character);
    return spelling;
}

static uint8_t byte_for(Speller *s, uint32_t unit)
{
    size_t byte = byte_of_unit(s->alphabet, unit);
    if (byte < s->next_byte)
        return (uint8_t)byte;
    alphabet_assign(s->alphabet, s->next_byte, unit);
    return s->next_byte++;
}

static Spelling spelt(Speller *s, uint32_t character)
{
    unsigned contract = s->claims->contract;
    if (!(contract & WIDE))
        return in_utf8(character);
    if (!(contract & UNIT_16) || character <= UINT16_MAX)
        return (Spelling){{byte_for(s, character)}, 1};
    uint8_t high = byte_for(s, 0xd7c0 + (character >> 10));
    return (Spelling){{high, byte_for(s, 0xdc00 + (character & 0x3ff))}, 2};
}

/* False if it has a byte beyond ASCII. */
static bool choose_spellings(Speller *s, CaseBuilder *dice, const Bytes *bytes)
{
    for (size_t i = 0; i < bytes->size; i++) {
        uint8_t byte = bytes->data[i];
        if (byte >= FIRST_HIGH)
            return false;
        if (s->spellings[byte].size)
            continue;
        s->spellings[byte] = (Spelling){{byte}, 1};
        uint32_t character = draw_character(dice, s);
        if (s->count == MOST_REPLACED || one_in(dice, 4) || !is_new_character(s, character))
            continue;
        s->characters[s->count++] = character;
        s->spellings[byte] = spelt(s, character);
    }
    return true;
}

static size_t add_spelt(Buffer *out, const Speller *s, const Bytes *bytes)
{
    size_t before = out->size;
    for (size_t i = 0; i < bytes->size; i++) {
        const Spelling *spelling = &s->spellings[bytes->data[i]];
        buffer_add(out, spelling->bytes, spelling->size);
    }
    return out->size - before;
}

Case with_long_characters(CaseBuilder *b, CaseBuilder *dice, const Claims *claims, Case c)
{
    size_t size = c.pattern.size + c.text.size;
    bool is_plain = !(c.terms.contract & DEFINING) && !case_is_huge(&c);
    bool is_spared = size > SHORT_CASE ? !one_in(dice, 4) : one_in(dice, 3);
    if (!is_plain || size > LONGEST_CASE || is_spared)
        return c;
    Speller s = {claims, &b->alphabet, .next_byte = FIRST_HIGH};
    alphabet_reset(s.alphabet);
    if (!choose_spellings(&s, dice, &c.pattern) || !choose_spellings(&s, dice, &c.text))
        return c;
    buffer_cut(&b->spelt, 0);
    size_t m = add_spelt(&b->spelt, &s, &c.pattern);
    size_t n = add_spelt(&b->spelt, &s, &c.text);
    Case longer = c;
    longer.pattern = bytes_of(buffer_text(&b->spelt), m);
    longer.text = bytes_of(longer.pattern.data + m, n);
    longer.terms.alphabet = claims->contract & WIDE ? s.alphabet : NULL;
    Case judged = longer;
    return claims_adopt(claims, &judged) && claims_cover(claims, &judged) ? longer : c;
}
