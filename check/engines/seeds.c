/* Seeds for a fuzzer, at the sizes that were learned of a search. They are ordinary recipes. */
#include "check/engines/engines.h"

#include "check/learn/classes.h"

enum { MOST_SEEDS = 240 };

typedef struct {
    const char *corpus;
    InputFormat format;
    size_t left;
} Sower;

static void sow(Sower *s, Trial trial)
{
    if (!s->left || trial.is_starved || trial.m > trial.n || trial.offset > trial.n - trial.m)
        return;
    Buffer recipe = {0};
    if (write_recipe(&recipe, trial.m, trial.offset, trial.n, trial.is_crowded,
                     trial.is_backward)) {
        recipe.data[0] = s->format == EITHER_FORMAT;
        corpus_add(s->corpus, recipe.data, recipe.size);
        s->left--;
    }
    buffer_free(&recipe);
}

static void sow_edges(Sower *s, const Edges *edges, bool novel, size_t before)
{
    EACH (const Edge, edge, edges)
        if (edge->is_novel == novel)
            sow(s, trial_near(edge, edge->trial.offset - before));
}

/* The match is at the far end, so that a mutation which moves it stays in the class. */
static void sow_classes(Sower *s, const Sizes *sizes)
{
    EACH (const SizeClass, class, &sizes->classes) {
        size_t m = class->least;
        size_t n = larger(longest_step(class), 3 * m);
        sow(s, (Trial){m, n, n - m, .is_backward = class->is_backward});
    }
}

const char *add_learned_seeds(const Setup *setup, const char *corpus, InputFormat format)
{
    Sizes sizes = {0};
    const char *obstacle = learn_sizes(setup, &(Learned){0}, NORMAL, &sizes);
    Sower s = {corpus, format, MOST_SEEDS};
    /* The last offsets on the old path are as likely to be lost as the first on the new one. */
    for (size_t before = 0; before <= 2; before++)
        sow_edges(&s, &sizes.edges, true, before);
    sow_classes(&s, &sizes);
    for (size_t before = 0; before <= 1; before++) {
        sow_edges(&s, &sizes.edges, false, before);
        sow_edges(&s, &sizes.values, false, before);
    }
    return obstacle;
}
