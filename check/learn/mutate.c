#include "check/learn/mutate.h"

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
    Buffer unused = {0};
    Case whole = *c;
    whole.terms.from = 0;
    size_t first = truth_of(&whole, ASKING(FIRST), &unused).first;
    buffer_free(&unused);
    return (Mutation){
        g, c, first != NONE ? first : c->text.size - smaller(c->pattern.size, c->text.size)};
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
    for (size_t each = length - (length > 0); each <= length + 1 && length <= LONGEST; each++) {
        try_pattern_length(mu, each);
        try_text_length(mu, each);
        try_text_length(mu, each + mu->c->pattern.size);
    }
}

static void try_bytes(const Mutation *mu, Bytes word)
{
    size_t places = smaller(ROUNDS_BYTES / 4 / (mu->c->text.size + 1) + 1, FIRST_PLACES);
    for (int in_text = 0; in_text < 2; in_text++) {
        size_t size = in_text ? mu->c->text.size : mu->c->pattern.size;
        for (size_t at = 0; at < larger(size, 1); at++) {
            if (at == places)
                at = larger(at, size - smaller(size, smaller(places, LAST_PLACES)));
            CaseBuilder *b = begin_copy(mu);
            Buffer *target = in_text ? &b->text : &b->pattern;
            buffer_extend(target, at + word.size - smaller(at + word.size, size));
            memcpy(target->data + at, word.data, word.size);
            if (in_text)
                offer(mu->g);
            else
                offer_with_match(mu);
        }
    }
}

static void try_constant(const Mutation *mu, int64_t constant)
{
    uint8_t bytes[8];
    uint8_t reversed[8];
    size_t size = bytes_of_constant(constant, bytes);
    for (size_t i = 0; i < size; i++)
        reversed[i] = bytes[size - 1 - i];
    try_length(mu, (size_t)(constant < 0 ? -(uint64_t)constant : (uint64_t)constant));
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
    const Instruction *in = decision;
    for (; in > code->list && in + CLUE_DISTANCE > decision && in[-1].flow == ONWARD; in--) {
        if (in[-1].constant && clues++ < MOST_CLUES)
            try_constant(&mu, in[-1].constant);
        if (in[-1].target)
            code_visit_data(code, in[-1].target, try_data, &mu);
    }
    /* A test for zero needs no constant. */
    if (clues == 0)
        try_constant(&mu, 0);
}

void mutate_at_random(Generator *g, const Case *c, size_t rounds)
{
    Mutation mu = mutation_of(g, c);
    size_t m = c->pattern.size;
    size_t n = c->text.size;
    for (size_t round = 0; round < smaller(rounds, ROUNDS_BYTES / (m + n + 1)) && !g->stopped;
         round++) {
        CaseBuilder *b = begin_copy(&mu);
        uint32_t failed_allocation = b->placement.failed_allocation;
        draw_placement(b);
        b->placement.failed_allocation = failed_allocation;
        size_t change = draw(b, 6);
        /* A long pattern that is like itself could keep the oracle busy for minutes. */
        if (change == 0 && m && m <= KIB) {
            buffer_cut(&b->text, draw(b, n + 1));
            add_splices(b, n - b->text.size + draw(b, m));
        } else if (change == 1 && m <= KIB) {
            draw_pattern(b, m);
        } else if (change == 2 && m) {
            size_t at = draw(b, m);
            b->pattern.data[at] = (uint8_t)draw(b, 256);
        } else if (change == 3 && n) {
            size_t at = draw(b, n);
            b->text.data[at] = (uint8_t)draw(b, 256);
        } else if (change == 4) {
            add_foreign(b, draw_length(b, n + 64));
        } else {
            /* The match moves, most often to near an end, and the lengths stay. */
            size_t room = n - smaller(m, n);
            size_t at = draw_length(b, room + 1) - 1;
            memset(b->text.data + mu.match, b->foreign, smaller(m, n));
            memcpy(b->text.data + (one_in(b, 2) ? at : room - at), c->pattern.data, smaller(m, n));
        }
        if (change == 1 || change == 2)
            offer_with_match(&mu);
        else
            offer(g);
    }
}
