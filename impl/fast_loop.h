/* The search that every path of `fast` runs. O(n + m) time and O(1) space.
 *
 * A filter compares a few bytes of the pattern, the probes, with 64 windows at once. The windows
 * that pass are the candidates, and two-way (see two_way.c) checks them. The filter only moves the
 * window forward, and only when two-way remembers nothing, so two-way's bound holds whatever the
 * probes are. The text chooses them: a byte at which a candidate failed replaces the oldest probe.
 * Probes that seldom let a false candidate through are therefore the ones that stay.
 *
 * The including file defines:
 *   TARGET        the attribute that lets a function use the instructions
 *   Vector        8 to 64 bytes, with ^ and |
 *   Lanes         a truth value for each of those bytes, with |
 *   splat(byte)   the Vector with that byte everywhere
 *   zeros(v)      the Lanes that tell which bytes of v are 0
 *   bits(lanes)   a mask with bit k for the byte at the k-th address */
#include <string.h>

#define INLINE TARGET static inline __attribute__((always_inline))
#define WIDTH sizeof(Vector)
#define UNROLLED _Pragma("GCC unroll 8") /* clang needs a constant bound to unroll in full. */

enum {
    BLOCK = 64,      /* Windows filtered at once: the bits of a mask. */
    FEW = 3,         /* Probes in use as a rule. */
    MANY = 6,        /* Probes in use during a spell. */
    PATIENCE = 8,    /* False candidates to put up with before doing something about them. */
    CROWDED = 4096,  /* PATIENCE lessons within this many bytes start a spell. */
    SPELL = 1 << 16, /* The bytes that a spell lasts. */
    LONG_GAP = 2048, /* Bytes without a match, after which a one-byte search calls memchr. */
};

/* A window starts at each i < starts = n - m + 1. A probe is an offset below m, the newest first. */
typedef struct {
    const u8 *t, *p;
    size_t m, starts, probe[MANY];
} Filter;

/* A lesson replaces a probe. `since` is where their number was last a multiple of PATIENCE. */
typedef struct {
    size_t lessons, since, spell_end;
} History;

INLINE size_t lowest(uint64_t mask)
{
    return (size_t)__builtin_ctzll(mask);
}

INLINE size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

INLINE Vector load(const u8 *bytes)
{
    Vector v;
    memcpy(&v, bytes, WIDTH);
    return v;
}

/* The least k in [from, to) at which a[0..size) and b[0..size) differ. If there is none, a number
 * in [to, size]. Needs from <= size and to <= size. */
INLINE size_t mismatch(const u8 *a, const u8 *b, size_t size, size_t from, size_t to)
{
    if (size < WIDTH) {
        while (from < to && a[from] == b[from])
            from++;
        return from;
    }
    for (; from < to; from += WIDTH) {
        size_t at = least(from, size - WIDTH);
        /* In bounds: at + WIDTH <= size. */
        uint64_t differ = bits(zeros(load(a + at) ^ load(b + at))) ^ bits(zeros(splat(0)));
        differ >>= from - at;
        if (differ)
            return from + lowest(differ);
    }
    return to;
}

/* Needs 0 < m <= n. These probes cover the whole of a pattern of up to FEW bytes. */
INLINE Filter filter(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    size_t m = pattern->m;
    return (Filter){t, pattern->bytes, m, n - m + 1, {0, m - 1, m / 2}};
}

/* Which of the WIDTH windows from i on pass. Needs i + WIDTH <= starts. */
INLINE Lanes passing(const Filter *f, size_t probes, size_t i)
{
    Vector differ = splat(0);
    /* In bounds: the last byte loaded is at most (starts - 1) + (m - 1) = n - 1. */
    UNROLLED
    for (size_t k = 0; k < MANY; k++)
        if (k < probes)
            differ |= load(f->t + f->probe[k] + i) ^ splat(f->p[f->probe[k]]);
    return zeros(differ);
}

/* Moves *i on to the first block with candidates and returns them; returns 0 once less than a block
 * is left before `end`. Needs end <= starts. The first step aligns the loads of one probe. */
INLINE uint64_t skip(const Filter *f, size_t probes, size_t *i, size_t end)
{
    size_t at = *i, step = BLOCK - ((uintptr_t)f->t + f->probe[0] + at) % BLOCK;
    uint64_t mask = 0;
    for (size_t stop = end - least(end, BLOCK - 1); at < stop; at += step, step = BLOCK) {
        Lanes lanes[BLOCK / WIDTH], any = zeros(splat(1));
        UNROLLED
        for (size_t k = 0; k < BLOCK / WIDTH; k++)
            any |= lanes[k] = passing(f, probes, at + k * WIDTH);
        if (__builtin_expect(bits(any) != 0, 0)) {
            UNROLLED
            for (size_t k = 0; k < BLOCK / WIDTH; k++)
                mask |= bits(lanes[k]) << k * WIDTH;
            break;
        }
    }
    *i = at;
    return mask;
}

/* The candidates among the windows from i on, which are fewer than a block. */
INLINE uint64_t tail(const Filter *f, size_t i)
{
    uint64_t mask = 0;
    if (f->starts < WIDTH) {
        for (size_t at = i; at < f->starts; at++) {
            u8 differ = 0;
            UNROLLED
            for (size_t k = 0; k < FEW; k++)
                differ |= f->t[at + f->probe[k]] ^ f->p[f->probe[k]];
            mask |= (uint64_t)!differ << (at - i);
        }
        return mask;
    }
    for (size_t at = i; at < f->starts; at += WIDTH) {
        size_t from = least(at, f->starts - WIDTH);
        mask |= bits(passing(f, FEW, from)) >> (at - from) << (at - i);
    }
    return mask;
}

/* skip for m = 1. Over a long gap, libc's memchr is quicker. */
INLINE uint64_t skip_to_byte(const Filter *f, size_t *i)
{
    uint64_t mask = skip(f, 1, i, least(*i + LONG_GAP, f->starts));
    if (mask || *i + BLOCK > f->starts)
        return mask;
    const u8 *next = memchr(f->t + *i, *f->p, f->starts - *i);
    *i = next ? (size_t)(next - f->t) : f->starts;
    return skip(f, 1, i, f->starts);
}

/* Moves *i on to the first block with candidates and returns them, or 0 if the text has no more. */
INLINE uint64_t candidates(const Filter *f, size_t *i)
{
    uint64_t mask = f->m == 1 ? skip_to_byte(f, i) : skip(f, FEW, i, f->starts);
    return mask ? mask : tail(f, *i);
}

/* The same, with MANY probes up to spell_end. Kept apart so that its loops get the registers. */
TARGET __attribute__((noinline)) static uint64_t refill(const Filter *f, size_t *i,
                                                        size_t spell_end)
{
    uint64_t mask = skip(f, MANY, i, spell_end);
    return mask ? mask : candidates(f, i);
}

/* A candidate near i failed at this offset. */
INLINE void learn(Filter *f, History *history, size_t lesson, size_t i)
{
    UNROLLED
    for (size_t k = MANY - 1; k > 0; k--)
        f->probe[k] = f->probe[k - 1];
    f->probe[0] = lesson;
    if (++history->lessons % PATIENCE == 0) {
        if (i - history->since < CROWDED)
            history->spell_end = least(i + SPELL, f->starts);
        history->since = i;
    }
}

/* Searches from i on. With `one`, returns the first match. Without, tells `found`, if any, of each
 * and returns how many there are. Needs 0 < m <= n. */
INLINE size_t search(const kmpcheck_pattern *pattern, const u8 *t, size_t n, size_t i, bool one,
                     kmpcheck_found *found, void *context)
{
    const Plan *plan = pattern->table;
    const Factors two = plan->factors;
    const u8 *p = pattern->bytes;
    size_t m = pattern->m, j = 0;
    Filter f = filter(pattern, t, n);
    History history = {.since = i};
    size_t count = 0, lesson = NONE, end = 0;
    uint64_t mask = 0; /* The candidates in the block that ends at `end`. */

    /* Every match before i is dealt with, and the first j bytes of the window at i match. */
    while (i + m <= n) {
        if (j == 0) {
            mask = i < end ? mask & UINT64_MAX << (i + BLOCK - end) : 0;
            if (!mask) {
                if (lesson != NONE)
                    learn(&f, &history, lesson, i);
                lesson = NONE;
                size_t block = i > end ? i : end;
                mask = refill(&f, &block, history.spell_end);
                if (!mask)
                    break;
                end = block + BLOCK;
            }
            i = end - BLOCK + lowest(mask);
        }
        size_t k = mismatch(t + i, p, m, j > two.split ? j : two.split, m);
        if (k < m) {
            /* k is mostly near the split. An arbitrary offset lets all the pattern be tried. */
            lesson = t[i + i % m] != p[i % m] ? i % m : k;
            i += k - two.split + 1;
            j = 0;
            while (i + m <= n && !plan->occurs[t[i + m - 1]])
                i += m;
            continue;
        }
        k = mismatch(t + i, p, m, j, two.split);
        j = two.known;
        if (k < two.split) {
            lesson = k;
            i += two.shift;
        } else if (one) {
            return i;
        } else {
            /* Matches follow a period apart for as long as the text keeps that period. */
            size_t rest = n - i - m, last = i;
            if (j > 0)
                last += mismatch(t + i + m, t + i + j, rest, 0, rest);
            for (; i <= last; i += two.shift, count++)
                if (found)
                    found(context, i);
        }
    }
    return one ? NONE : count;
}

/* Kept apart so that `first` stays light for short texts. */
TARGET __attribute__((noinline)) static size_t first_by_plan(const kmpcheck_pattern *pattern,
                                                             const u8 *t, size_t n, size_t i)
{
    return search(pattern, t, n, i, true, NULL, NULL);
}

/* Opens by comparing whole candidates, which needs no plan and costs at most PATIENCE * m.
 * pattern->table may be NULL. */
TARGET static size_t first(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    size_t m = pattern->m, failures = 0;
    if (m > n)
        return NONE;
    if (m == 0)
        return 0;
    Filter f = filter(pattern, t, n);
    uint64_t mask;
    for (size_t block = 0; (mask = candidates(&f, &block)); block += BLOCK)
        for (; mask; mask &= mask - 1) {
            size_t i = block + lowest(mask);
            if (mismatch(t + i, f.p, m, 0, m) == m)
                return i;
            if (++failures == PATIENCE) {
                Plan plan;
                kmpcheck_pattern planned = *pattern;
                if (!planned.table)
                    kmpcheck_plan(f.p, m, planned.table = &plan);
                return first_by_plan(&planned, t, n, i);
            }
        }
    return NONE;
}

/* Tells `found`, if any, of each match, and returns how many there are. */
INLINE size_t every(const kmpcheck_pattern *pattern, const u8 *t, size_t n, kmpcheck_found *found,
                    void *context)
{
    if (pattern->m > n)
        return 0;
    if (pattern->m == 0) {
        for (size_t i = 0; found && i <= n; i++)
            found(context, i);
        return n + 1;
    }
    if (pattern->m > FEW)
        return search(pattern, t, n, 0, false, found, context);

    /* Every candidate is a match. */
    Filter f = filter(pattern, t, n);
    size_t count = 0;
    uint64_t mask;
    for (size_t block = 0; (mask = candidates(&f, &block)); block += BLOCK) {
        count += (size_t)__builtin_popcountll(mask);
        for (; found && mask; mask &= mask - 1)
            found(context, block + lowest(mask));
    }
    return count;
}

TARGET static size_t count(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    return every(pattern, t, n, NULL, NULL);
}

TARGET static void all(const kmpcheck_pattern *pattern, const u8 *t, size_t n,
                       kmpcheck_found *found, void *context)
{
    every(pattern, t, n, found, context);
}
