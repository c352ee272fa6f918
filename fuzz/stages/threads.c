/* The stage of calls in two threads at once: a few cases of each size from the stages that any search
 * gets. Those of one size come in a row, so that they take the same path through the search. */
#include "fuzz/stages/generator.h"

#include <stdlib.h>

enum { SIZES = 10 };
#define MOST_COMPARISONS 2e6

typedef struct {
    Generator generator;
    size_t seen[SIZES][SIZES];
    Calls kept[SIZES][SIZES];
} Sampler;

/* A class for each power of four, so lengths of 256 KiB and more are in none. */
static size_t size_class(size_t length)
{
    size_t index = 0;
    while (length >> 2 * index && index < SIZES)
        index++;
    return index;
}

static void take(Generator *self, const Case *c)
{
    Sampler *s = (Sampler *)self;
    size_t m = bytes_length(&c->pattern);
    size_t n = bytes_length(&c->text);
    size_t row = size_class(m);
    size_t column = size_class(n);
    if (row == SIZES || column == SIZES || !claims_cover(&self->claims, c) ||
        (double)(n - smaller(m, n)) * (double)m > MOST_COMPARISONS)
        return;
    /* This keeps about 800 cases in all, and at least one of each pair of classes that occurs. */
    size_t seen = ++s->seen[row][column];
    if (seen == 1 || seen == 9 || seen % 300 == 50)
        calls_add(&s->kept[row][column], c);
}

static void hand_over(Generator *g, Calls *calls)
{
    for (size_t i = 0; i < calls->count && !g->stopped; i++) {
        calls->cases[i].terms.contract |= THREADS;
        g->take(g, &calls->cases[i]);
    }
    calls_free(calls);
}

void generate_threads(Generator *g)
{
    for (size_t index = 0; (g->claims.contract & THREADS) && stage_at(index) && !g->stopped;
         index++) {
        const Stage *stage = stage_at(index);
        bool is_sampled = stage->needs == NEEDS_NOTHING || stage->needs == NEEDS_CODE;
        if (!is_sampled && stage->generate != generate_shared)
            continue;
        Sampler *s = allocate(1, sizeof *s);
        s->generator = (Generator){.effort = g->effort == DEEP ? NORMAL : BRIEF,
                                   .claims = g->claims,
                                   .take = take,
                                   .learned = g->learned};
        stage_run(stage, &s->generator, draw(&g->builder, UINT32_MAX));
        for (size_t row = 0; row < SIZES; row++)
            for (size_t column = 0; column < SIZES; column++)
                hand_over(g, &s->kept[row][column]);
        free(s);
    }
}
