/* How the text chooses the probes of the filter. This decides the speed, never an answer. */
#include "fast_filter.h"

enum {
    PATIENCE = 16,        /* False candidates to put up with before doing something about them. */
    FAIR_GAP = 1500,      /* One in this many windows costs about as much as another probe. */
    TOLERATED = 24,       /* So many more than are fair add a probe. */
    SAMPLE = 1024,        /* The bytes of the text that choose the probes: whole vectors. */
    SURVEYED = 16,        /* The most bytes of the pattern that a survey counts there. */
    RARE = 3000,          /* Two probes suffice if less than one window in this many should pass. */
    FIRST_SURVEY = 32768, /* Windows before a survey pays. It must exceed SAMPLE. */
    SURVEY_GAP = 524288,  /* Windows from one survey to the next. */
};

typedef struct {
    size_t failures;    /* False candidates since a probe was replaced or they were fair. */
    size_t excess;      /* The windows that are lacking to make the false candidates fair. */
    size_t next_survey; /* An index. */
} History;

/* The new probe comes first, and the others move down. */
INLINE void adopt(Filter *f, size_t probe)
{
    UNROLLED
    for (size_t k = MOST - 1; k > 0; k--)
        f->probe[k] = f->probe[k - 1];
    f->probe[0] = probe;
}

/* Starts afresh with the two bytes that are rarest in the sample, and a third unless they suffice.
 * Needs m > 1. */
APART void survey(Filter *f, const u8 *sample)
{
    struct {
        size_t probe, count;
    } rarest = {0, SAMPLE}, second = rarest;
    for (size_t k = 0, steps = least(f->m, SURVEYED) - 1; k <= steps; k++) {
        size_t probe = (f->m - 1) * k / steps, count = 0;
        for (size_t at = 0; at < SAMPLE; at += WIDTH)
            count += population(bits(zeros(load(sample + at) ^ splat(f->p[probe]))));
        if (count < second.count)
            second.probe = probe, second.count = count;
        if (count < rarest.count)
            second = rarest, rarest.probe = probe, rarest.count = count;
    }
    adopt(f, second.probe);
    adopt(f, rarest.probe);
    f->probes = rarest.count * second.count < SAMPLE * SAMPLE / RARE ? 2 : USUAL;
}

/* So many windows had so many false candidates, the last of them at offset `failed`. A byte at which
 * it failed replaces the oldest probe, so those that seldom let one through stay the longest. */
INLINE void learn(Filter *f, History *h, size_t windows, size_t failures, size_t failed)
{
    h->excess += failures * FAIR_GAP;
    h->excess -= least(h->excess, windows);
    h->failures = h->excess ? h->failures + failures : 0;
    if (h->failures < PATIENCE)
        return;
    h->failures = 0;
    /* Looking from an arbitrary byte lets all the pattern be tried. To keep the bound it does not look
     * far; the first mismatch costs no more than the candidate did. */
    const u8 *window = f->t + failed;
    size_t m = f->m, from = failed % m, to = least(from + SAMPLE, m);
    size_t k = mismatch(window, f->p, m, from, to, false);
    adopt(f, k < to ? k : mismatch(window, f->p, m, 0, m, false));
    if (h->excess > (size_t)TOLERATED * FAIR_GAP) {
        h->excess = 0;
        f->probes = least(f->probes + 1, MOST);
    }
}
