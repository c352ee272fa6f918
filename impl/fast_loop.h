/* The search that every path of `fast` runs, forward or backward. O(n + m) time and O(1) space.
 *
 * The filter goes through a stretch of the text, and each of its candidates is compared whole, on a
 * budget in proportion to the stretch. The comparison that overdraws it costs O(m). Two-way (see
 * two_way.c) then takes the rest of the stretch and at least m windows more, which pay for that
 * comparison and for two-way's own start. */
#include "fast_probes.h"

enum {
    OPENING = 32768, /* The most windows that a search for one match opens with or filters ahead. */
    NEAR = 256,      /* The windows that it opens with if the pattern is one byte. */
    REACH = 131072,  /* The most in a stretch of a search for every match. */
    FARE = 4,        /* The budget is one vector comparison for this many windows. */
};

/* Needs 0 < m <= n. The pattern's table may be NULL. */
typedef struct {
    const kmpcheck_pattern *pattern;
    const u8 *t;
    size_t n;
    bool one; /* It ends at a match, as it always does going backward. */
    kmpcheck_found *found;
    void *context;
    size_t answer; /* With `one`, that match or NONE. Without, how many there are. */
} Search;

/* What became of the candidates of a stretch. These are offsets. */
typedef struct {
    size_t failures, failed; /* How many were false, and the last of those. */
    size_t overdrawn;        /* The one at which the budget ran out, or NONE. */
} Verdict;

/* Takes so many matches, `apart` from one another, from this offset on. */
INLINE void report(Search *s, size_t at, size_t count, size_t apart)
{
    s->answer = s->one ? at : s->answer + count;
    kmpcheck_found *found = s->found;
    for (; found && count; count--, at += apart)
        found(s->context, at);
}

INLINE bool is_over(const Search *s)
{
    return s->one && s->answer != NONE;
}

/* No match holds a byte that the pattern lacks, so a window that ends in one is passed whole. */
INLINE size_t past_foreign(const Plan *plan, const u8 *t, size_t n, size_t m, size_t i,
                           bool backward)
{
    const bool *occurs = plan->occurs;
    size_t end = i + m - 1;
    if (end >= n || occurs[t[turn(end, 1, n, backward)]])
        return i;
    /* Two at a time: a shorter loop runs at half speed if its code lies across cache lines. */
    for (end += m; end < n - m; end += 2 * m)
        if ((int)occurs[t[turn(end, 1, n, backward)]] | occurs[t[turn(end + m, 1, n, backward)]])
            break;
    return end + 1 - m;
}

/* The index, from i on, at which the filter should take up. Steps of a block or more outrun it. */
INLINE size_t worth_filtering(const kmpcheck_pattern *pattern, const u8 *t, size_t n, size_t i,
                              bool backward)
{
    const Plan *table = pattern->table;
    if (pattern->m < BLOCK || !table)
        return i;
    return past_foreign(&table[backward], t, n, pattern->m, i, backward);
}

/* Deals with the windows from index i to `until` or beyond, and returns the next. */
INLINE size_t two_way(Search *s, const Plan *plan, size_t i, size_t until, bool backward)
{
    const Factors two = plan->factors;
    const u8 *t = s->t, *p = s->pattern->bytes;
    size_t n = s->n, m = s->pattern->m;
    /* The first j bytes of the window at i match. */
    for (size_t j = 0; i < until;) {
        size_t at = turn(i, m, n, backward);
        size_t k = mismatch(t + at, p, m, j > two.split ? j : two.split, m, backward);
        if (k < m) {
            i += k - two.split + 1;
            j = 0;
            i = past_foreign(plan, t, n, m, i, backward);
            continue;
        }
        size_t matches = 1;
        if (mismatch(t + at, p, m, j, two.split, backward) >= two.split) {
            /* Matches follow a period apart for as long as the text keeps that period. */
            size_t rest = n - i - m;
            if (two.known && !s->one)
                matches += mismatch(t + i + m, t + i + two.known, rest, 0, rest, false) / two.shift;
            report(s, at, matches, two.shift);
            if (is_over(s))
                break;
        }
        i += matches * two.shift;
        j = two.known;
    }
    return i;
}

/* Where the probes are the whole pattern, every candidate is a match. */
INLINE void report_candidates(Search *s, const Stretch *stretch, bool backward)
{
    const Search was = *s;
    size_t count = 0;
    for (uint64_t slots = stretch->occupied; slots; slots &= slots - 1) {
        Block b = stretch->blocks[nearest(slots, false)];
        if (was.one) {
            /* The mask is not 0: a match that was cleared from it would have ended the search. */
            s->answer = b.at + nearest(b.mask, backward);
            return;
        }
        count += population(b.mask);
        for (; was.found && b.mask; b.mask &= b.mask - 1)
            was.found(was.context, b.at + nearest(b.mask, false));
    }
    s->answer += count;
}

INLINE Verdict compare_candidates(Search *s, const Stretch *stretch, size_t budget, bool backward)
{
    const u8 *t = s->t, *p = s->pattern->bytes;
    size_t m = s->pattern->m, spent = 0, failures = 0, failed = 0;
    for (uint64_t slots = stretch->occupied; slots; slots &= slots - 1) {
        Block b = stretch->blocks[nearest(slots, false)];
        for (; b.mask; b.mask = without_nearest(b.mask, backward)) {
            size_t at = b.at + nearest(b.mask, backward), compared = compare(t + at, p, m);
            if (compared < m) {
                failures++;
                failed = at;
            } else {
                report(s, at, 1, 0);
                if (s->one)
                    return (Verdict){.overdrawn = NONE};
            }
            spent += 1 + compared / WIDTH;
            if (spent > budget)
                return (Verdict){failures, failed, at};
        }
    }
    return (Verdict){failures, failed, NONE};
}

/* Searches from the window with index i on. */
INLINE size_t search(Search *s, size_t i, bool backward)
{
    const size_t m = s->pattern->m;
    const Plan *table = s->pattern->table, *plan = table ? &table[backward] : NULL;
    Plan own;
    Filter f = filter(s->t, s->n, s->pattern->bytes, m);
    /* The one match may be too near for a survey to pay. */
    History history = {.until_survey = s->one ? SURVEY_PAYS - least(i, SURVEY_PAYS) : 0};
    Stretch stretch;
    stretch.busy = false;
    size_t calm = i; /* Where a stretch last ended within its budget. */

    while (!is_over(s) && (i = worth_filtering(s->pattern, s->t, s->n, i, backward)) < f.starts) {
        if (m > USUAL && !history.until_survey && f.starts - i >= SURVEY_PAYS) {
            history = (History){.until_survey = SURVEY_GAP};
            survey(&f, turn(i, SURVEY_PAYS, f.starts, backward));
        }
        /* What is filtered past the one match is wasted. */
        size_t from = i, reach = s->one ? least(BLOCK + i / 2, OPENING) : REACH;
        i = filter_stretch(&f, from, reach, &stretch, backward);
        if (m <= USUAL) {
            report_candidates(s, &stretch, backward);
            if (m == 1 && !stretch.occupied)
                i = past_gap(f, i, backward);
            continue;
        }
        Verdict verdict = compare_candidates(s, &stretch, (i - from) / FARE, backward);
        learn(&f, &history, i - from, verdict.failures, verdict.failed);
        history.until_survey -= least(history.until_survey, stretch.cost);
        if (verdict.overdrawn == NONE) {
            calm = i;
            continue;
        }
        if (!plan) {
            kmpcheck_plan(f.p, m, backward, &own);
            plan = &own;
        }
        /* The longer the filter has failed, the longer until it is tried again. */
        size_t until = i + least(from - calm + m, f.starts - i);
        i = two_way(s, plan, turn(verdict.overdrawn, m, s->n, backward) + 1, until, backward);
    }
    return s->answer;
}

APART size_t search_forward(Search *s, size_t i)
{
    return search(s, i, false);
}

APART size_t search_backward(Search *s, size_t i)
{
    return search(s, i, true);
}

/* Compares the block's candidates while the budget lasts, and returns the first match or NONE. */
INLINE size_t match_in(const Filter *f, Block *b, size_t *spent, size_t budget, bool backward)
{
    for (; b->mask && *spent < budget; b->mask = without_nearest(b->mask, backward)) {
        size_t at = b->at + nearest(b->mask, backward);
        size_t compared = f->m <= USUAL ? f->m : compare(f->t + at, f->p, f->m);
        if (compared == f->m)
            return at;
        *spent += 1 + compared / WIDTH;
    }
    return NONE;
}

/* Apart, so that the openings need no room for a Search. */
APART size_t search_for_one(const kmpcheck_pattern *pattern, const u8 *t, size_t n, size_t i,
                            bool backward)
{
    Search s = {pattern, t, n, .one = true, .answer = NONE};
    return backward ? search_backward(&s, i) : search_forward(&s, i);
}

/* Most matches are near, so a search for one opens with as little as it can, on a fixed budget. */
INLINE size_t opening(const kmpcheck_pattern *pattern, const u8 *t, size_t n, bool backward)
{
    Filter f = filter(t, n, pattern->bytes, pattern->m);
    size_t i = worth_filtering(pattern, t, n, 0, backward);
    for (size_t spent = 0; i < f.starts; i += BLOCK) {
        Block b = next_block(&f, USUAL, &i, OPENING, backward);
        size_t at = match_in(&f, &b, &spent, PATIENCE, backward);
        if (at != NONE)
            return at;
        if (b.mask || i >= OPENING)
            return search_for_one(pattern, t, n, i, backward);
    }
    return NONE;
}

APART size_t open_forward(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    return opening(pattern, t, n, false);
}

APART size_t open_backward(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    return opening(pattern, t, n, true);
}

/* The opening for two bytes. Their matches are so near that the call is most of the cost. */
INLINE size_t open_pair(const kmpcheck_pattern *pattern, const u8 *t, size_t n, bool backward)
{
    Filter f = filter(t, n, pattern->bytes, 2);
    size_t i = 0;
    Block b = next_block(&f, f.probes, &i, OPENING, backward);
    if (b.mask)
        return b.at + nearest(b.mask, backward);
    return i < OPENING ? NONE : search_for_one(pattern, t, n, i, backward);
}

/* The whole search for one match of one byte. Spans are quicker than blocks, unless it is near. */
INLINE size_t one_byte(const kmpcheck_pattern *pattern, const u8 *t, size_t n, bool backward)
{
    Filter f = filter(t, n, pattern->bytes, 1);
    size_t i = 0;
    Block b = next_block(&f, 1, &i, NEAR, backward);
    if (!b.mask && i >= NEAR) {
        i = past_gap(f, i, backward);
        b = next_block(&f, 1, &i, n, backward);
    }
    return b.mask ? b.at + nearest(b.mask, backward) : NONE;
}

/* The match that the search meets first. One block has too few candidates to need a budget. */
INLINE size_t one_match(const kmpcheck_pattern *pattern, const u8 *t, size_t n, bool backward)
{
    size_t m = pattern->m, spent = 0;
    if (m > n)
        return NONE;
    if (m == 0)
        return turn(0, 0, n, backward);
    if (n - m >= BLOCK) {
        if (m == 1)
            return one_byte(pattern, t, n, backward);
        if (m == 2)
            return open_pair(pattern, t, n, backward);
        return backward ? open_backward(pattern, t, n) : open_forward(pattern, t, n);
    }
    Filter f = filter(t, n, pattern->bytes, m);
    Block b = {0, filter_windows(&f, 0, f.starts)};
    return match_in(&f, &b, &spent, SIZE_MAX, backward);
}

/* Tells `found`, if any, of each match, and returns how many there are. */
INLINE size_t every_match(const kmpcheck_pattern *pattern, const u8 *t, size_t n,
                          kmpcheck_found *found, void *context)
{
    Search s = {pattern, t, n, .found = found, .context = context};
    if (pattern->m == 0)
        report(&s, 0, n + 1, 1);
    else if (pattern->m <= n)
        search_forward(&s, 0);
    return s.answer;
}

TARGET static size_t first(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    return one_match(pattern, t, n, false);
}

TARGET static size_t last(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    return one_match(pattern, t, n, true);
}

TARGET static size_t count(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    return every_match(pattern, t, n, NULL, NULL);
}

TARGET static void all(const kmpcheck_pattern *pattern, const u8 *t, size_t n,
                       kmpcheck_found *found, void *context)
{
    every_match(pattern, t, n, found, context);
}
