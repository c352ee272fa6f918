#include "fuzz/terms/dress.h"

#include "oracle/naive.h"
#include "oracle/terms.h"

/* A longer case is mostly there for its lengths, which a start or a bound would take from it. */
enum { SHORT_CASE = 400, LETTER_COUNT = 26 };

typedef struct {
    CaseBuilder dice;
    const Claims *claims;
    Case c;
    size_t match; /* where the pattern lies in the text, or might */
} Dresser;

static bool is_spared(Dresser *d)
{
    return d->c.text.size > SHORT_CASE ? !one_in(&d->dice, 4) : one_in(&d->dice, 3);
}

static size_t find_a_match(Dresser *d)
{
    Bytes p = d->c.pattern;
    Bytes t = d->c.text;
    size_t from = one_in(&d->dice, 2) ? 0 : draw(&d->dice, t.size + 1);
    size_t match = naive_search(p.data, p.size, t.data, t.size, from);
    return match == NONE ? from : match;
}

/* From 0 to `most`: beside an end of the match or of the text, or anywhere. */
static size_t draw_offset(Dresser *d, size_t most)
{
    size_t m = d->c.pattern.size;
    size_t anywhere = draw(&d->dice, most + 1);
    size_t anchors[] = {d->match, d->match, d->match + m, d->match + m, most - smaller(m, most),
                        most,     1,        anywhere};
    size_t anchor = anchors[draw(&d->dice, COUNT_OF(anchors))] + draw(&d->dice, 3);
    return character_start(&d->claims->charset, &d->c, smaller(anchor - (anchor > 0), most));
}

static void draw_bound(Dresser *d)
{
    Bytes *text = &d->c.text;
    bool spared = is_spared(d);
    size_t end = spared ? text->size : draw_offset(d, text->size);
    size_t bound = end;
    size_t style = draw(&d->dice, 4);
    if (style >= 2) {
        /* The text ends in a NUL at `end`. */
        if (end < text->size)
            text->data[end] = 0;
        size_t most = d->claims->max_text;
        size_t further = end + draw_length(&d->dice, 5000);
        size_t bounds[] = {
            end - (end > 0 && !spared), end + 1, end + 2, further, most, text->size, most / 2 + 1};
        bound = smaller(bounds[draw(&d->dice, COUNT_OF(bounds))], most);
    }
    if (style == 0)
        text->size = end;
    d->c.terms.bound = bound < end ? character_start(&d->claims->charset, &d->c, bound) : bound;
}

uint64_t draw_far_start(CaseBuilder *dice, const Claims *claims, const Case *c)
{
    uint64_t n = searched_length(c);
    uint64_t most = claims->max_start;
    uint64_t little = draw(dice, one_in(dice, 2) ? 3 : c->pattern.size + 2);
    uint64_t starts[] = {n + 1 + little,       n + 1 + little,        most - little,
                         most - little,        most / 2 + 1 + little, INT32_MAX - little,
                         0x80000000U + little, 0x100000000U + little, 0x10000U + little};
    uint64_t start = starts[draw(dice, COUNT_OF(starts))];
    return start < most ? start : most;
}

static void draw_start(Dresser *d)
{
    size_t n = searched_length(&d->c);
    if ((d->claims->contract & ANY_START) && d->c.pattern.size && one_in(&d->dice, 6))
        d->c.terms.from = draw_far_start(&d->dice, d->claims, &d->c);
    else if (!is_spared(d))
        d->c.terms.from = draw_offset(d, n);
    else
        d->c.terms.from = shape_question(d->claims->shape) == LAST ? n : 0;
}

typedef enum { AS_IT_IS, CAPITALS, MIXED, ONE_CAPITAL, CASINGS } Casing;

/* `letters` gives what each byte becomes, and 0 for one that is no letter. */
static void recase(Dresser *d, Bytes *bytes, const uint8_t letters[ALPHABET_SIZE], Casing casing)
{
    size_t ends[] = {0, bytes->size - 1, draw(&d->dice, bytes->size)};
    size_t lone = casing == ONE_CAPITAL ? ends[draw(&d->dice, COUNT_OF(ends))] : NONE;
    for (size_t i = 0, bits = 0; i < bytes->size; i++, bits >>= 1) {
        if (i % 16 == 0)
            bits = casing == MIXED ? draw(&d->dice, 1 << 16) : casing == CAPITALS ? 0xffff : 0;
        uint8_t letter = letters[bytes->data[i]];
        if (letter)
            bytes->data[i] = (uint8_t)(letter ^ (bits & 1 || i == lone ? CASE_BIT : 0));
    }
}

static bool is_usable(const Dresser *d, uint8_t letter)
{
    return unit_of(d->c.terms.alphabet, letter) == letter &&
           charset_has(&d->claims->charset, letter);
}

/* No match is gained or lost. The letters are also moved along the alphabet, so that all get a turn. */
static void mix_cases(Dresser *d)
{
    uint8_t letters[ALPHABET_SIZE] = {0};
    uint8_t usable[LETTER_COUNT];
    size_t count = 0;
    for (uint8_t letter = 'a'; letter <= (uint8_t)'z'; letter++)
        if (is_usable(d, letter) && is_usable(d, letter ^ CASE_BIT))
            usable[count++] = letter;
    size_t shift = one_in(&d->dice, 2) ? 0 : draw(&d->dice, count);
    for (size_t i = 0; i < count; i++) {
        letters[usable[i]] = usable[(i + shift) % count];
        letters[usable[i] ^ CASE_BIT] = letters[usable[i]] ^ CASE_BIT;
    }
    recase(d, &d->c.pattern, letters, (Casing)draw(&d->dice, CASINGS));
    recase(d, &d->c.text, letters, (Casing)draw(&d->dice, ONE_CAPITAL));
}

static void copy_to_builder(Case *c, CaseBuilder *b)
{
    buffer_cut(&b->dressed, 0);
    buffer_add(&b->dressed, c->pattern.data, c->pattern.size);
    buffer_add(&b->dressed, c->text.data, c->text.size);
    c->pattern.data = (uint8_t *)buffer_text(&b->dressed);
    c->text.data = c->pattern.data + c->pattern.size;
}

static void draw_units(Dresser *d, const Learned *learned, Alphabet *room)
{
    Case wide = d->c;
    wide.terms.alphabet = room;
    if (!d->c.terms.alphabet &&
        draw_alphabet(&d->dice, d->claims->max_unit, learned, &wide, room) &&
        charset_covers(&d->claims->charset, &wide))
        d->c = wide;
}

Case dress(CaseBuilder *b, const Claims *claims, const Learned *learned, Case c, uint64_t seed)
{
    c = fitted(b, claims, c, seed);
    unsigned contract = claims->contract;
    bool is_dressed = c.terms.contract & DEFINING;
    if (!((contract | c.terms.contract) & DEFINING) || !claims_adopt(claims, &c) || is_dressed ||
        case_is_huge(&c))
        return c;
    Dresser d = {{.random = seed}, claims, c, 0};
    if (contract & (BOUNDED | FROM_START))
        d.match = find_a_match(&d);
    if (contract & (BOUNDED | IGNORE_CASE))
        copy_to_builder(&d.c, b);
    if (contract & WIDE)
        draw_units(&d, learned, &b->alphabet);
    if (contract & IGNORE_CASE)
        mix_cases(&d);
    if (contract & BOUNDED)
        draw_bound(&d);
    if (contract & FROM_START)
        draw_start(&d);
    return d.c;
}
