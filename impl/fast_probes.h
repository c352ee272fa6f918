/* How the text chooses the probes of the filter. This decides the speed, never an answer. */
#include "fast_stretch.h"

enum {
    PATIENCE = 16,       /* False candidates to put up with before doing something about them. */
    FAIR_GAP = 1500,     /* One in this many windows costs about as much as another probe. */
    TOLERATED = 24,      /* So many more than are fair add a probe. */
    SAMPLE = 1024,       /* The windows of the text that choose the probes: whole vectors. */
    SPREAD = 31,         /* The sample is one vector in every so many. */
    SURVEYED = 16,       /* The most bytes of the pattern that a survey counts there. */
    RARE = 2,            /* A sieve may let so many windows of the sample through. */
    PARTNERS = 3,        /* The probes that are tried beside the rarest in a sieve. */
    SURVEY_PAYS = 32768, /* The fewest windows that repay a survey. They must hold the sample. */
    SURVEY_GAP = 524288, /* The cost of the stretches from one survey to the next. */
};

typedef struct {
    size_t failures;     /* False candidates since a probe was replaced or they were fair. */
    size_t excess;       /* The windows that are lacking to make the false candidates fair. */
    size_t until_survey; /* A cost. */
} History;

/* The new probe comes first, and the others move down. */
INLINE void adopt(Filter *f, size_t probe)
{
    UNROLLED
    for (size_t k = MOST - 1; k > 0; k--)
        f->probe[k] = f->probe[k - 1];
    f->probe[0] = probe;
}

/* How many windows of the sample pass. Letters come in bursts, so it is spread out. */
INLINE size_t sampled(const Filter *f, size_t probes, size_t at)
{
    size_t count = 0;
    UNROLLED
    for (size_t k = 0; k < SAMPLE; k += WIDTH)
        count += population(bits(passing(f, probes, at + k * SPREAD)));
    return count;
}

/* The offset of the k-th of the bytes that a survey counts. Needs k < m. */
INLINE size_t surveyed(size_t m, size_t k)
{
    return m <= SURVEYED ? k : (m - 1) * k / (SURVEYED - 1);
}

/* Makes the bytes that are rarest in the sample the probes, the rarest first. */
INLINE void take_rarest(Filter *f, size_t at)
{
    /* A count with the byte's number below it, so that the least rank names the rarest. */
    uint32_t rank[SURVEYED];
    memset(rank, 0xff, sizeof rank);
    size_t choices = least(f->m, SURVEYED);
    for (size_t k = 0; k < choices; k++) {
        Filter alone = {.t = f->t, .p = f->p + surveyed(f->m, k)};
        rank[k] = (uint32_t)(sampled(&alone, 1, at) * SURVEYED + k);
    }
    for (size_t k = 0; k < least(choices, MOST); k++) {
        uint32_t rarest = UINT32_MAX;
        for (size_t each = 0; each < SURVEYED; each++)
            rarest = rank[each] < rarest ? rank[each] : rarest;
        rank[rarest % SURVEYED] = UINT32_MAX;
        f->probe[k] = surveyed(f->m, rarest % SURVEYED);
    }
}

/* Chooses afresh, by a sample from this offset on. Two rare bytes may still go together, so they are
 * tried on the sample too, and against those in use. Needs m > USUAL, at + SURVEY_PAYS <= starts. */
APART void survey(Filter *f, size_t at)
{
    f->probes = USUAL;
    Filter fresh = *f;
    take_rarest(&fresh, at);
    for (size_t k = 1; k <= PARTNERS && fresh.probes == USUAL; k++) {
        size_t partner = fresh.probe[k];
        fresh.probe[k] = fresh.probe[1];
        fresh.probe[1] = partner;
        /* Neighbours go together more often than so small a sample shows. */
        bool neighbours = partner + 1 - fresh.probe[0] <= 2;
        if (sampled(&fresh, SIEVE, at) <= (neighbours ? 0 : RARE))
            fresh.probes = SIEVE;
    }
    if (fresh.probes == SIEVE || sampled(&fresh, USUAL, at) < sampled(f, USUAL, at))
        *f = fresh;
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
