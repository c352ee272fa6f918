#include "fuzz/stages/sizes.h"

#include <string.h>

enum { WIDEST_VECTOR = 64, NEAR = 3, TAIL = 300, LONGEST_STRUCTURED = 20000 };

/* A naive search makes this many comparisons in a case at most. */
#define MOST_COMPARISONS (32 * MIB)

int by_size(const void *a, const void *b)
{
    size_t x = *(const size_t *)a;
    size_t y = *(const size_t *)b;
    return (x > y) - (x < y);
}

void sort_lengths(Lengths *lengths)
{
    SORT(lengths, by_size);
    size_t count = 0;
    EACH (const size_t, each, lengths)
        if (!count || lengths->list[count - 1] != *each)
            lengths->list[count++] = *each;
    lengths->count = count;
}

size_t longest_step(const SizeClass *class)
{
    return class->texts.count ? class->texts.list[class->texts.count - 1] : 0;
}

/* The pattern's ends occur nowhere else in it, so that no search is slow on it. */
static void add_trial_pattern(CaseBuilder *b, size_t m)
{
    CaseBuilder dice = {0};
    uint8_t *pattern = buffer_extend(&b->pattern, m);
    for (size_t i = 0; i < m; i++)
        pattern[i] = (uint8_t)('b' + draw(&dice, 'w' - 'b'));
    pattern[m - 1] = 'z';
    pattern[0] = 'a';
}

static void fill_with_false_starts(CaseBuilder *b)
{
    size_t m = b->pattern.size;
    memcpy(b->text.data, b->pattern.data, m);
    b->text.data[m > 3 ? m / 2 + 1 : m / 2] = 'y';
    repeat_start(b->text.data, m, b->text.size);
}

/* Around the pattern that the builder has. */
static Case laid_out(CaseBuilder *b, const Trial *trial)
{
    buffer_cut(&b->text, 0);
    add_foreign(b, trial->n);
    if (trial->is_crowded)
        fill_with_false_starts(b);
    /* It may say "none" without memory, so a match that it loses shows only by a later one. */
    if (trial->is_starved)
        memcpy(b->text.data + trial->n - trial->m, b->pattern.data, trial->m);
    memcpy(b->text.data + trial->offset, b->pattern.data, trial->m);
    b->placement.failed_allocation = trial->is_starved;
    Case c = builder_case(b);
    if (trial->is_backward)
        case_mirror(&c);
    return c;
}

Case trial_case(CaseBuilder *b, const Trial *trial)
{
    use_plain_letters(b);
    b->placement = (Placement){0};
    buffer_cut(&b->pattern, 0);
    add_trial_pattern(b, trial->m);
    return laid_out(b, trial);
}

Trial trial_near(const Edge *edge, size_t offset)
{
    Trial trial = edge->trial;
    size_t needed = larger(edge->least_n, offset + 2 * trial.m + TAIL);
    if (needed < trial.n)
        trial.n -= (trial.n - needed) / WIDEST_VECTOR * WIDEST_VECTOR;
    trial.offset = offset;
    return trial;
}

static bool is_possible(const Trial *trial)
{
    return trial->m <= trial->n && trial->offset <= trial->n - trial->m;
}

/* With `spot` NULL, the text lies as it did when the edge was found. */
static void offer_exactly(Generator *g, Trial trial, const Spot *spot)
{
    if (g->stopped || !is_possible(&trial))
        return;
    Case c = trial_case(&g->builder, &trial);
    if (spot)
        c.placement.text = *spot;
    g->offered_bytes += trial.n;
    hand_on_as_it_is(g, c);
}

/* With other letters, and in another place. */
static void offer_varied(Generator *g, Trial trial)
{
    if (!is_possible(&trial))
        return;
    bool is_short = trial.m * trial.n < MOST_COMPARISONS / 8 && !trial.is_crowded;
    if (!begin_with_pattern(g, is_short ? WORD_FAMILIES : WORD_WIDE, trial.m))
        return;
    g->offered_bytes += trial.n;
    hand_on(g, laid_out(&g->builder, &trial));
}

/* The match begins or ends at the edge. Blocks may overlap by a pattern's length, and the second may end
 * otherwise than the first. */
static void offer_at_edge(Generator *g, const Edge *edge, size_t round)
{
    size_t m = edge->trial.m;
    size_t at = edge->trial.offset;
    size_t anchors[] = {at, at - m, at + m, 2 * at, 2 * at - m, 2 * at + m, 2 * (at - m), 3 * at};
    for (size_t i = round ? 2 : 0; i < (round ? COUNT_OF(anchors) : 2); i++)
        for (size_t offset = anchors[i] - 2; offset != anchors[i] + NEAR; offset++)
            offer_exactly(g, trial_near(edge, offset), NULL);
    /* The edge may depend on the text's length. */
    for (Trial trial = edge->trial; !round && trial.offset + 2 > at; trial.offset--)
        offer_exactly(g, trial, NULL);
}

static void offer_across_edge(Generator *g, const Edge *edge, size_t round)
{
    CaseBuilder *b = &g->builder;
    size_t reach = edge->trial.m + WIDEST_VECTOR;
    for (size_t turn = 0; turn < 12; turn++) {
        size_t offset = edge->trial.offset + WIDEST_VECTOR - draw(b, reach + WIDEST_VECTOR);
        Trial trial = trial_near(edge, offset);
        if (round % 2)
            offer_varied(g, trial);
        else
            offer_exactly(g, trial, NULL);
    }
}

/* A search that aligns its loads has its edge earlier by as much as the text lies later, up to a vector. */
static void offer_realigned(Generator *g, const Edge *edge, size_t shift)
{
    size_t at = edge->trial.offset;
    size_t back = edge->trial.is_backward ? WIDEST_VECTOR - shift : shift;
    size_t offsets[] = {at,
                        at - back,
                        at - back + 64,
                        at - back % 32,
                        at - back % 32 + 32,
                        at - back % 16,
                        at - back % 16 + 16};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        bool is_repeat = false;
        for (size_t k = 0; k < i; k++)
            is_repeat = is_repeat || offsets[k] == offsets[i];
        Trial trial = trial_near(edge, offsets[i]);
        Spot spot = {AT_OFFSET, (unsigned)((shift - trial.n) % WIDEST_VECTOR)};
        if (!is_repeat)
            offer_exactly(g, trial, &spot);
    }
}

/* Each round gives the edges a little more, so that all have had the likeliest cases when the bytes run out. */
static void sweep_novel_edges(Generator *g, const Edges *edges, size_t bytes)
{
    size_t end = g->offered_bytes + bytes;
    for (size_t round = 1; round <= WIDEST_VECTOR; round++)
        EACH (const Edge, edge, edges) {
            if (!edge->is_novel || g->offered_bytes >= end)
                continue;
            if (round == 1)
                offer_at_edge(g, edge, round);
            if (round % 16 == 1 || round % 16 == 2)
                offer_across_edge(g, edge, round);
            offer_realigned(g, edge, round * 37 % WIDEST_VECTOR);
        }
}

static void offer_at_each(Generator *g, const Edges *edges, bool novel, size_t bytes)
{
    size_t end = g->offered_bytes + bytes;
    EACH (const Edge, edge, edges)
        if (edge->is_novel == novel && g->offered_bytes < end)
            offer_at_edge(g, edge, 0);
}

/* A search for every match shows a lost window wherever it is, if a match lies there. */
static void offer_many_matches(Generator *g, size_t m, size_t n)
{
    CaseBuilder *b = &g->builder;
    if (m * n <= MOST_COMPARISONS && begin_with_pattern(g, WORD_RUN, m)) {
        add_word(b, &b->text, WORD_RUN, n);
        offer(g);
    }
    for (size_t turn = 0; turn < 2 && begin_with_pattern(g, WORD_WIDE, m); turn++) {
        add_foreign(b, draw(b, m));
        while (b->text.size + m <= n)
            add_slice(b, 0, m);
        add_foreign(b, n - smaller(n, b->text.size));
        offer(g);
    }
}

/* What is hard for most searches, at the end or the start of a text of n. */
static void offer_splices_in(Generator *g, size_t m, size_t n)
{
    CaseBuilder *b = &g->builder;
    if (m > LONGEST_STRUCTURED || !begin_with_pattern(g, WORD_FAMILIES, m))
        return;
    size_t spliced = draw_length(b, 3 * m + 32);
    add_foreign(b, one_in(b, 2) ? 0 : n - smaller(n, spliced + 2 * m));
    add_splices(b, spliced);
    if (one_in(b, 2))
        add_slice(b, 0, m);
    add_foreign(b, n - smaller(n, b->text.size));
    offer(g);
}

static void offer_lengths(Generator *g, const SizeClass *class, size_t m, size_t n, size_t turn)
{
    CaseBuilder *b = &g->builder;
    if (m > n)
        return;
    size_t near = draw_length(b, smaller(n - m + 1, 2 * m + TAIL)) - 1;
    size_t offsets[] = {n - m, 0, n - m - near, near, draw(b, n - m + 1)};
    offer_varied(g, (Trial){m, n, offsets[turn % COUNT_OF(offsets)], class->is_backward,
                            .is_crowded = turn % 3 == 2});
    if (turn % 2)
        offer_splices_in(g, m, n);
}

static size_t draw_member(Generator *g, const SizeClass *class, size_t turn)
{
    size_t ends[] = {class->least, class->most};
    if (turn % 4 < 2 && (turn % 4 == 0 || class->most <= 2 * class->least + TAIL))
        return ends[turn % 4];
    return class->least + draw_length(&g->builder, class->most - class->least + 1) - 1;
}

/* The other stages have many cases for short patterns, and for a class that most patterns are in. */
static bool is_well_tried(const SizeClass *class)
{
    bool is_common =
        class->least <= NEAR || (class->least <= TAIL && class->most >= 4 * class->least);
    return is_common && longest_step(class) < class->least + TAIL;
}

static void sweep_class(Generator *g, const SizeClass *class, size_t bytes)
{
    size_t end = g->offered_bytes + bytes;
    Question question = shape_question(g->claims.shape);
    bool finds_all = question == ALL || question == COUNT || g->claims.shape == SHAPE_BUILT_IN;
    size_t turns = by_effort(g, 20, 120, 1200) / (is_well_tried(class) ? 8 : 1);
    for (size_t turn = 0; turn < turns && g->offered_bytes < end; turn++) {
        size_t m = draw_member(g, class, turn);
        if (turn < 4 && finds_all)
            offer_many_matches(g, m, class->n);
        if (turn < 5 || turn % 16 == 15)
            offer_lengths(g, class, m, class->n, turn);
        EACH (const size_t, n, &class->texts)
            if (turn < 15 || *n < 16 * KIB)
                offer_lengths(g, class, m, *n + m - class->least + 1 - turn % 3, turn);
        if (m >= 10)
            offer_long_pattern(g, m, turn);
        if (m <= LONGEST_STRUCTURED)
            offer_structured(g, m, m, m < TAIL ? 4 : 1);
    }
}

void offer_each_class(Generator *g, const Sizes *sizes, size_t bytes)
{
    EACH (const SizeClass, class, &sizes->classes)
        sweep_class(g, class, bytes / sizes->classes.count);
}

/* A search that skips may look at only one byte in m, so each value has a run of that length. */
void offer_every_byte(Generator *g, const Sizes *sizes, size_t bytes)
{
    CaseBuilder *b = &g->builder;
    size_t end = g->offered_bytes + bytes;
    EACH (const SizeClass, class, &sizes->classes) {
        size_t m = class->least;
        if (g->offered_bytes + ALPHABET_SIZE * m > end || !begin_with_pattern(g, WORD_DNA, m))
            continue;
        for (size_t byte = b->without_nul; byte < ALPHABET_SIZE; byte++)
            buffer_fill(&b->text,
                        memchr(b->pattern.data, (int)byte, m) ? b->foreign : (uint8_t)byte, m);
        add_slice(b, 0, m);
        size_t n = longest_step(class);
        add_foreign(b, n - smaller(n, b->text.size));
        offer(g);
    }
}

/* In the longest text that begins a path of the class. */
static void offer_shared_classes(Generator *g, const Sizes *sizes, size_t bytes)
{
    size_t end = g->offered_bytes + bytes;
    g->shares_memory = true;
    for (size_t turn = 0; turn < by_effort(g, 8, 40, 400); turn++)
        EACH (const SizeClass, class, &sizes->classes) {
            size_t m = draw_member(g, class, turn);
            size_t n = larger(longest_step(class) + m - class->least, 2 * m);
            if (g->offered_bytes < end)
                offer_lengths(g, class, m, n + draw(&g->builder, TAIL), turn);
        }
    g->shares_memory = false;
}

static bool is_in_its_code(const Learned *learned, size_t number)
{
    for (size_t i = 0; i < learned->number_count; i++)
        if (learned->numbers[i] + 1 >= number && learned->numbers[i] <= number + 1)
            return true;
    return false;
}

void offer_sizes(Generator *g, const Sizes *sizes)
{
    size_t bytes = by_effort(g, 2, 16, 256) * MIB;
    /* A built-in has several searches in one. */
    if (g->claims.shape == SHAPE_BUILT_IN)
        bytes *= 2;
    offer_at_each(g, &sizes->edges, true, 8 * bytes);
    offer_at_each(g, &sizes->edges, false, 4 * bytes);
    offer_at_each(g, &sizes->values, false, bytes);
    sweep_novel_edges(g, &sizes->edges, 4 * bytes);
    offer_each_class(g, sizes, bytes);
    offer_every_byte(g, sizes, bytes / 2);
    offer_shared_classes(g, sizes, bytes / 2);
    if (sizes->allocates)
        offer_starved_classes(g, sizes, bytes);
    EACH (const size_t, number, &sizes->constants)
        if (!is_in_its_code(&g->learned, *number))
            offer_around_number(g, *number, bytes / sizes->constants.count);
}
