/* Offers changed copies of a case that came close to code which has not run. */
#include "check/learn/constants.h"

#include <string.h>

enum { CLUE_DISTANCE = 16, MOST_CLUES = 3, FIRST_PLACES = 40, LAST_PLACES = 8 };
#define LONGEST (4 * MIB)
#define ROUNDS_BYTES MIB

typedef struct {
    Generator *g;
    const Case *c;
    size_t match; /* where the text has the pattern, or would have it at its end */
} Mutation;

static Mutation mutation_of(Generator *g, const Case *c)
{
    Case whole = *c;
    whole.terms.from = 0;
    size_t first = right_answer(&whole, FIRST);
    if (first == NONE)
        first = c->text.size - smaller(c->pattern.size, c->text.size);
    return (Mutation){g, c, first};
}

static CaseBuilder *begin_copy(const Mutation *mu)
{
    CaseBuilder *b = &mu->g->builder;
    begin_case(mu->g);
    b->placement = mu->c->placement;
    buffer_add(&b->pattern, mu->c->pattern.data, mu->c->pattern.size);
    buffer_add(&b->text, mu->c->text.data, mu->c->text.size);
    return b;
}

/* A path is seldom worth much without a match, so the text gets the changed pattern too. */
static void offer_with_match(const Mutation *mu)
{
    CaseBuilder *b = &mu->g->builder;
    size_t end = mu->match + b->pattern.size;
    add_foreign(b, end - smaller(end, b->text.size));
    memcpy(buffer_text(&b->text) + mu->match, buffer_text(&b->pattern), b->pattern.size);
    offer(mu->g);
}

static void try_pattern_length(const Mutation *mu, size_t m)
{
    CaseBuilder *b = begin_copy(mu);
    buffer_cut(&b->pattern, smaller(m, b->pattern.size));
    add_word(b, &b->pattern, WORD_WIDE, m - b->pattern.size);
    offer_with_match(mu);
}

/* The text's end stays, since the search may have to get that far. */
static void try_text_length(const Mutation *mu, size_t n)
{
    const Bytes *text = &mu->c->text;
    CaseBuilder *b = begin_copy(mu);
    size_t kept = smaller(n, text->size);
    buffer_cut(&b->text, 0);
    add_foreign(b, n - kept);
    buffer_add(&b->text, text->data + text->size - kept, kept);
    offer(mu->g);
}

static void try_length(const Mutation *mu, size_t length)
{
    if (length > LONGEST)
        return;
    for (size_t each = length ? length - 1 : 0; each <= length + 1; each++) {
        try_pattern_length(mu, each);
        try_text_length(mu, each);
        try_text_length(mu, each + mu->c->pattern.size);
    }
}

/* The first places and the last few are tried, and fewer of them beside a long text. */
static size_t next_place(const Mutation *mu, size_t at, size_t size)
{
    size_t first_places = smaller(ROUNDS_BYTES / 4 / (mu->c->text.size + 1) + 1, FIRST_PLACES);
    if (at + 1 != first_places)
        return at + 1;
    size_t last_places = smaller(first_places, LAST_PLACES);
    return larger(at + 1, size - smaller(size, last_places));
}

static void overwrite(Buffer *target, size_t at, Bytes word)
{
    size_t end = at + word.size;
    buffer_extend(target, end - smaller(end, target->size));
    memcpy(target->data + at, word.data, word.size);
}

static void try_bytes(const Mutation *mu, Bytes word)
{
    size_t m = mu->c->pattern.size;
    for (size_t at = 0; at < larger(m, 1); at = next_place(mu, at, m)) {
        overwrite(&begin_copy(mu)->pattern, at, word);
        offer_with_match(mu);
    }
    size_t n = mu->c->text.size;
    for (size_t at = 0; at < larger(n, 1); at = next_place(mu, at, n)) {
        overwrite(&begin_copy(mu)->text, at, word);
        offer(mu->g);
    }
}

static void try_constant(const Mutation *mu, int64_t constant)
{
    uint8_t bytes[8];
    uint8_t reversed[8];
    size_t size = bytes_of_constant(constant, bytes);
    for (size_t i = 0; i < size; i++)
        reversed[i] = bytes[size - 1 - i];
    try_length(mu, (size_t)magnitude_of_constant(constant));
    try_bytes(mu, bytes_of(bytes, size));
    if (size > 1)
        try_bytes(mu, bytes_of(reversed, size));
}

/* What is compared may be a string, or as many bytes as the pattern has. */
static void try_data(void *mutation, Bytes data, bool is_whole)
{
    const Mutation *mu = mutation;
    size_t most = smaller(data.size, 256);
    size_t lengths[] = {is_whole ? most : strnlen((const char *)data.data, most),
                        smaller(mu->c->pattern.size, most)};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        if (lengths[i])
            try_bytes(mu, bytes_of(data.data, lengths[i]));
}

void mutate_for_decision(Generator *g, const Case *c, const Code *code, const Instruction *decision)
{
    Mutation mu = mutation_of(g, c);
    size_t clues = 0;
    size_t reach = smaller((size_t)(decision - code->listing.list), CLUE_DISTANCE);
    for (size_t back = 1; back <= reach; back++) {
        const Instruction *in = decision - back;
        if (in->flow != ONWARD)
            break;
        if (in->constant && clues < MOST_CLUES) {
            clues++;
            try_constant(&mu, in->constant);
        }
        if (in->target)
            code_visit_data(code, in->target, try_data, &mu);
    }
    /* A test for zero needs no constant. */
    if (clues == 0)
        try_constant(&mu, 0);
}

typedef enum { SPLICES, NEW_PATTERN, PATTERN_BYTE, TEXT_BYTE, LONGER_TEXT, MOVED_MATCH } Change;

void mutate_at_random(Generator *g, const Case *c, size_t rounds)
{
    Mutation mu = mutation_of(g, c);
    size_t m = c->pattern.size;
    size_t n = c->text.size;
    rounds = smaller(rounds, ROUNDS_BYTES / (m + n + 1));
    for (size_t round = 0; round < rounds && !g->stopped; round++) {
        CaseBuilder *b = begin_copy(&mu);
        uint32_t failed_allocation = b->placement.failed_allocation;
        draw_placement(b);
        b->placement.failed_allocation = failed_allocation;
        Change change = (Change)draw(b, MOVED_MATCH + 1);
        /* A long pattern that is like itself could keep the oracle busy for minutes. */
        if (change == SPLICES && m && m <= KIB) {
            buffer_cut(&b->text, draw(b, n + 1));
            add_splices(b, n - b->text.size + draw(b, m));
        } else if (change == NEW_PATTERN && m <= KIB) {
            draw_pattern(b, m);
        } else if (change == PATTERN_BYTE && m) {
            size_t at = draw(b, m);
            b->pattern.data[at] = (uint8_t)draw(b, 256);
        } else if (change == TEXT_BYTE && n) {
            size_t at = draw(b, n);
            b->text.data[at] = (uint8_t)draw(b, 256);
        } else if (change == LONGER_TEXT) {
            add_foreign(b, draw_length(b, n + 64));
        } else {
            /* The match moves, most often to near an end, and the lengths stay. */
            size_t room = n - smaller(m, n);
            size_t at = draw_length(b, room + 1) - 1;
            if (!one_in(b, 2))
                at = room - at;
            memset(b->text.data + mu.match, b->foreign, smaller(m, n));
            memcpy(b->text.data + at, c->pattern.data, smaller(m, n));
        }
        if (change == NEW_PATTERN || change == PATTERN_BYTE)
            offer_with_match(&mu);
        else
            offer(g);
    }
}
