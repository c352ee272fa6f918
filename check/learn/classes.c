/* First the lengths of pattern that take a new path. Then, for each class of those, the lengths of text that
 * do, and the offsets of a match. */
#include "check/learn/classes.h"

#include "base/system/terminal.h"
#include "check/learn/climb.h"

/* A scan goes past 2^17, and a pattern past 2^16. */
#define SCANNED (134 * KIB)
#define LONGEST_PATTERN (66 * KIB)
#define LONGEST_TEXT (2 * MIB + 64 * KIB)

/* Other stages try every smaller offset and number. */
enum { LEAST_EDGE = 128, LEAST_VALUE = 256, LEAST_BAND = 1024 };
enum { MOST_RUNGS = 64, MOST_CLASSES = 32 };
enum { MOST_VALUES = 4, MOST_CONSTANTS = 24, MOST_BANDS = 3, TAIL = 600 };

typedef struct {
    Prober prober;
    const Learned *learned;
    Sizes *sizes;
    Trial base;
    bool scans_all; /* of the text, wherever the match is */
    size_t first_class;
    Lengths known; /* the events of its edges so far */
} Learner;

static Lengths lengths_that_step(Learner *l, const Climb *plan)
{
    Steps steps = climb(&l->prober, plan, &(Lengths){0});
    Lengths lengths = {0};
    EACH (const Step, step, &steps)
        APPEND(&lengths, step->value);
    return lengths;
}

/* A search that goes through all of a long text is followed only as it begins. */
static Lengths first_moves_that_step(Learner *l, const Climb *plan)
{
    l->prober.cuts_scans = l->scans_all;
    Lengths lengths = lengths_that_step(l, plan);
    l->prober.cuts_scans = false;
    return lengths;
}

static void add_rungs(Lengths *rungs, size_t least, size_t most, size_t factor)
{
    for (size_t value = least; value < most; value *= factor)
        APPEND(rungs, value);
    APPEND(rungs, most);
}

static Trial with_pattern(const Climb *self, size_t m)
{
    Trial trial = self->base;
    trial.m = m;
    return trial;
}

/* The offset is far enough for each of these patterns, so that the search gets that far with all. */
static Trial with_late_pattern(const Climb *self, size_t m)
{
    Trial trial = with_pattern(self, m);
    trial.offset = trial.n - smaller(trial.n, LEAST_BAND + TAIL);
    return trial;
}

static Trial with_text(const Climb *self, size_t n)
{
    Trial trial = self->base;
    trial.n = n;
    return trial;
}

static Trial with_offset(const Climb *self, size_t offset)
{
    Trial trial = self->base;
    trial.offset = offset;
    return trial;
}

static size_t claimed_text(const Learner *l, size_t n)
{
    return smaller(n, l->prober.setup.claims.max_text);
}

static size_t least_pattern(const Learner *l)
{
    return larger(l->prober.setup.claims.min_pattern, 1);
}

static Lengths pattern_rungs(const Learner *l, size_t longest, size_t factor)
{
    Lengths rungs = {0};
    size_t most = smaller(longest, l->prober.setup.claims.max_pattern);
    add_rungs(&rungs, least_pattern(l), most, factor);
    for (size_t i = 0; i < l->learned->number_count && rungs.count < MOST_RUNGS; i++)
        if (l->learned->numbers[i] < most)
            APPEND(&rungs, l->learned->numbers[i]);
    sort_lengths(&rungs);
    return rungs;
}

/* With the match at the start a probe costs little, and shows what the search decides as it begins. */
static Lengths pattern_steps(Learner *l, size_t n)
{
    Climb plan = {l->base, with_pattern,
                  .rungs = pattern_rungs(l, smaller(n / 2, LONGEST_PATTERN), 2)};
    plan.base.n = n;
    return n > SCANNED ? first_moves_that_step(l, &plan) : lengths_that_step(l, &plan);
}

static void add_late_steps(Learner *l, Lengths *steps)
{
    Climb plan = {l->base, with_late_pattern, .rungs = pattern_rungs(l, LEAST_BAND, 8)};
    plan.base.n = claimed_text(l, SCANNED);
    Lengths late = lengths_that_step(l, &plan);
    EACH (const size_t, m, &late)
        APPEND(steps, *m);
}

static bool has_class(const Learner *l, size_t least)
{
    for (size_t i = l->first_class; i < l->sizes->classes.count; i++)
        if (l->sizes->classes.list[i].least == least)
            return true;
    return false;
}

static Climb text_climb(const Learner *l, size_t m, size_t least, size_t most)
{
    Climb plan = {l->base, with_text, .floor = m + 2};
    plan.base.m = m;
    add_rungs(&plan.rungs, least, most, 4);
    return plan;
}

static Lengths text_steps(Learner *l, size_t m)
{
    bool is_first = l->sizes->classes.count == l->first_class;
    size_t longest = claimed_text(l, LONGEST_TEXT);
    size_t followed = l->scans_all && !is_first ? smaller(SCANNED + m, longest) : longest;
    Climb near = text_climb(l, m, m + 1, followed);
    Lengths steps = lengths_that_step(l, &near);
    Climb far = text_climb(l, m, followed, longest);
    Lengths further = followed < longest ? first_moves_that_step(l, &far) : (Lengths){0};
    EACH (const size_t, n, &further)
        APPEND(&steps, *n);
    return steps;
}

/* Of very many, an even sample is kept. Gives the longest text at which a path began. */
static size_t add_classes(Learner *l, Lengths steps)
{
    size_t longest = 0;
    size_t end = smaller(l->prober.setup.claims.max_pattern, LONGEST_PATTERN);
    sort_lengths(&steps);
    for (size_t i = 0; i < steps.count; i += (steps.count - 1) / MOST_CLASSES + 1) {
        size_t m = steps.list[i];
        if (has_class(l, m) || m > claimed_text(l, NONE))
            continue;
        SizeClass class = {m, i + 1 < steps.count ? steps.list[i + 1] - 1 : larger(end, m),
                           text_steps(l, m), .is_backward = l->base.is_backward};
        size_t beyond = larger(SCANNED, 2 * longest_step(&class));
        class.n = claimed_text(l, smaller(beyond, LONGEST_TEXT) + 4 * m);
        longest = larger(longest, longest_step(&class));
        APPEND(&l->sizes->classes, class);
    }
    return longest;
}

static void find_classes(Learner *l)
{
    size_t n = claimed_text(l, SCANNED);
    Lengths steps = pattern_steps(l, n);
    APPEND(&steps, least_pattern(l));
    if (!l->scans_all)
        add_late_steps(l, &steps);
    /* The pattern's length may be looked at only in a longer text. */
    if (add_classes(l, steps) > n)
        add_classes(l, pattern_steps(l, claimed_text(l, LONGEST_TEXT)));
}

/* The least n with which the search begins as it does with this one. */
static size_t band_of(const SizeClass *class, size_t n)
{
    size_t least = 0;
    EACH (const size_t, step, &class->texts)
        if (*step <= n)
            least = *step;
    return least;
}

static void add_edge(Edges *edges, const SizeClass *class, Trial trial, Step step)
{
    trial.offset = step.value;
    APPEND(edges, (Edge){trial, band_of(class, trial.n), step.is_novel});
}

static void find_edges(Learner *l, const SizeClass *class, Trial trial)
{
    if (trial.n < trial.m + LEAST_EDGE + TAIL)
        return;
    Climb plan = {trial, with_offset, .floor = LEAST_EDGE};
    /* A match at any of these may have a path of its own, for its lane of a vector. */
    for (size_t offset = LEAST_EDGE - 4; offset < LEAST_EDGE; offset++)
        APPEND(&plan.rungs, offset);
    APPEND(&plan.rungs, 0);
    add_rungs(&plan.rungs, LEAST_BAND, trial.n - trial.m - TAIL, 8);
    Steps steps = climb(&l->prober, &plan, &l->known);
    for (size_t i = 0; i < steps.count; i++) {
        /* A comparison is equal at one offset, and has another outcome at the next. */
        if (i + 1 < steps.count && steps.list[i + 1].value == steps.list[i].value + 1 &&
            (i == 0 || steps.list[i - 1].value + 1 != steps.list[i].value))
            steps.list[i + 1].is_novel = steps.list[i + 1].is_novel || steps.list[i].is_novel;
        else
            add_edge(&l->sizes->edges, class, trial, steps.list[i]);
    }
}

static bool holds(const Lengths *lengths, size_t value)
{
    EACH (const size_t, each, lengths)
        if (*each + 1 >= value && *each <= value + 1)
            return true;
    return false;
}

static void note_value(Learner *l, const Trial *trial, Lengths *values, uint64_t value)
{
    bool is_of_the_end = value + trial->m + LEAST_VALUE > trial->n;
    bool is_of_the_pattern = value + 2 >= trial->m && value <= trial->m + LEAST_EDGE;
    if (value >= LEAST_VALUE && value < LONGEST_TEXT && !is_of_the_end && !is_of_the_pattern &&
        !holds(values, (size_t)value) && values->count < MOST_VALUES &&
        !prober_is_spent(&l->prober))
        APPEND(values, (size_t)value);
}

static void note_constant(Lengths *constants, uint64_t value)
{
    if (value >= LEAST_VALUE && value < LONGEST_TEXT && constants->count < MOST_CONSTANTS &&
        !holds(constants, (size_t)value))
        APPEND(constants, (size_t)value);
}

/* What it compares in one whole scan. A size that it has worked out is among that, even if the path does not
 * change there. */
static void find_values(Learner *l, const SizeClass *class, Trial trial)
{
    CaseBuilder builder = {0};
    trial.offset = trial.n - trial.m;
    bool is_claimed = prober_add(&l->prober, trial_case(&builder, &trial));
    builder_free(&builder);
    if (!is_claimed)
        return;
    prober_run(&l->prober, 0);
    Lengths values = {0};
    EACH (const Event, event, l->prober.paths.list) {
        if (event->what & LEFT_IS_CONSTANT) {
            note_constant(&l->sizes->constants, event->left);
        } else {
            note_value(l, &trial, &values, event->left);
            note_value(l, &trial, &values, event->right);
        }
    }
    EACH (const size_t, value, &values)
        add_edge(&l->sizes->values, class, trial, (Step){*value, false});
}

static void study_class(Learner *l, const SizeClass *class, Trial trial)
{
    trial.m = class->least;
    trial.n = class->n;
    if (!trial.is_crowded && !prober_is_spent(&l->prober))
        find_values(l, class, trial);
    if (l->scans_all)
        return;
    find_edges(l, class, trial);
    size_t bands = trial.is_crowded ? 0 : smaller(class->texts.count, MOST_BANDS);
    for (size_t i = class->texts.count - bands; i < class->texts.count; i++) {
        trial.n = class->texts.list[i] - 1;
        if (trial.n >= trial.m + LEAST_BAND)
            find_edges(l, class, trial);
    }
}

/* In passes, so that every class has had the plainest when the allowance runs out. */
static void study_classes(Learner *l)
{
    Trial passes[] = {l->base, l->base, l->base};
    passes[1].is_crowded = true;
    passes[2].is_starved = true;
    for (size_t pass = 0; pass < (l->sizes->allocates ? 3 : 2); pass++)
        for (size_t i = l->first_class; i < l->sizes->classes.count; i++)
            study_class(l, &l->sizes->classes.list[i], passes[pass]);
}

/* A search for the last match may start at either end, and one that counts goes through all. */
static bool scans_all(Learner *l)
{
    CaseBuilder builder = {0};
    double steps[2] = {0, 0};
    for (size_t i = 0; i < 2; i++) {
        Trial trial = l->base;
        trial.m = least_pattern(l);
        trial.n = larger(claimed_text(l, (1 + i) * 4 * KIB + trial.m), trial.m);
        if (prober_add(&l->prober, trial_case(&builder, &trial)))
            prober_run(&l->prober, 0);
        steps[i] = l->prober.steps;
    }
    builder_free(&builder);
    return steps[1] - steps[0] >= 16;
}

static const char *learn_question(Learner *l, const Setup *setup, Question question, double steps)
{
    const char *obstacle = prober_open(&l->prober, setup, question, steps);
    if (!obstacle) {
        progress("learning its sizes");
        l->first_class = l->sizes->classes.count;
        l->base.is_backward = question == LAST;
        l->scans_all = scans_all(l);
        /* Each of its trials costs a whole scan, and it has no edges to spend on. */
        if (l->scans_all)
            l->prober.allowance = 4 * steps;
        find_classes(l);
        l->prober.allowance = steps;
        study_classes(l);
        obstacle = take_refusal();
    }
    prober_close(&l->prober);
    return obstacle;
}

const char *learn_sizes(const Setup *setup, const Learned *learned, Effort effort, Sizes *sizes)
{
    static const double allowances[] = {[BRIEF] = 5e6, [NORMAL] = 6e7, [DEEP] = 1e9};
    Learner l = {.learned = learned, .sizes = sizes};
    if (setup->claims.shape != SHAPE_BUILT_IN)
        return learn_question(&l, setup, shape_question(setup->claims.shape), allowances[effort]);
    const char *obstacle = NULL;
    for (Question question = FIRST; question <= COUNT && !obstacle; question++)
        if (question != ALL)
            obstacle = learn_question(&l, setup, question, 2 * allowances[effort]);
    return obstacle;
}
