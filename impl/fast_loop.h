/* The search that every path of `fast` runs. O(n + m) time and O(1) space.
 *
 * A filter compares a few bytes of the pattern, the probes, with 64 windows at once. The windows
 * that pass are the candidates, and two-way (see two_way.c) checks them. The filter only ever moves
 * a window forward, and only when two-way remembers nothing, so two-way's bound holds whatever the
 * probes are. The text chooses them: a byte at which a candidate failed replaces the oldest probe.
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
#define UNROLLED _Pragma("GCC unroll 8")
#define WIDTH sizeof(Vector)

enum {
    BLOCK = 64,      /* Windows filtered at once: the bits of a mask. */
    FEW = 3,         /* Probes in use as a rule, */
    MANY = 8,        /* and after MANY blocks with false candidates */
    CROWDED = 2048,  /* within this many bytes, */
    SPELL = 1 << 16, /* for this many bytes. */
    PATIENCE = 8,    /* False candidates that `first` bears before it sets two-way up. */
};

/* A window starts at each i < starts = n - m + 1, and each probe is an offset below m. */
typedef struct {
    const u8 *t, *p;
    size_t starts, probe[MANY];
} Filter;

INLINE size_t lowest(uint64_t mask)
{
    return (size_t)__builtin_ctzll(mask);
}

INLINE Vector load(const u8 *bytes)
{
    Vector v;
    memcpy(&v, bytes, WIDTH);
    return v;
}

/* The least k in [from, to) at which a and b differ; if there is none, at least `to`. */
INLINE size_t mismatch(const u8 *a, const u8 *b, size_t from, size_t to)
{
    for (; from + WIDTH <= to; from += WIDTH) {
        /* In bounds: both loads end by `to`. */
        uint64_t differ = bits(zeros(load(a + from) ^ load(b + from))) ^ bits(zeros(splat(0)));
        if (differ)
            return from + lowest(differ);
    }
    while (from < to && a[from] == b[from])
        from++;
    return from;
}

/* Which of the WIDTH windows from i on pass. Needs i + WIDTH <= starts. */
INLINE Lanes passing(const Filter *f, size_t probes, size_t i)
{
    Vector differ = splat(0);
    /* In bounds: the last byte loaded is at most (starts - 1) + (m - 1) = n - 1. */
    UNROLLED
    for (size_t k = 0; k < probes; k++)
        differ |= load(f->t + f->probe[k] + i) ^ splat(f->p[f->probe[k]]);
    return zeros(differ);
}

/* Moves *i by whole blocks to the first block with candidates, and returns them. If no whole block
 * before `end` has any, it returns 0. Needs end <= starts. */
INLINE uint64_t skip(const Filter *f, size_t probes, size_t *i, size_t end)
{
    for (; *i + BLOCK <= end; *i += BLOCK) {
        Lanes lanes[BLOCK / WIDTH], any = zeros(splat(1));
        UNROLLED
        for (size_t k = 0; k < BLOCK / WIDTH; k++)
            any |= lanes[k] = passing(f, probes, *i + k * WIDTH);
        if (bits(any)) {
            uint64_t mask = 0;
            UNROLLED
            for (size_t k = 0; k < BLOCK / WIDTH; k++)
                mask |= bits(lanes[k]) << k * WIDTH;
            return mask;
        }
    }
    return 0;
}

/* The candidates among the last windows, from i on, which are fewer than a block. */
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
        size_t from = at + WIDTH <= f->starts ? at : f->starts - WIDTH;
        mask |= bits(passing(f, FEW, from)) >> (at - from) << (at - i);
    }
    return mask;
}

/* Moves *i to the next block with candidates and returns them, or 0 if the text has no more. */
INLINE uint64_t candidates(const Filter *f, size_t *i)
{
    uint64_t mask = skip(f, FEW, i, f->starts);
    return mask ? mask : tail(f, *i);
}

/* Needs 0 < m <= n. These probes cover all of a pattern of up to FEW bytes. */
INLINE Filter filter(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    size_t m = pattern->m;
    return (Filter){t, pattern->bytes, n - m + 1, {0, m / 2, m - 1}};
}

/* With a cursor, returns the next match. Without, tells `found` of each and returns how many. */
INLINE size_t search(const kmpcheck_pattern *pattern, const u8 *t, size_t n, Cursor *cursor,
                     kmpcheck_found *found, void *context)
{
    const Factors two = *(const Factors *)pattern->table;
    const u8 *p = pattern->bytes;
    size_t m = pattern->m, i = cursor ? cursor->i : 0, j = cursor ? cursor->j : 0, count = 0;
    Filter f = filter(pattern, t, n);
    size_t lessons = 0, since = i, spell_end = 0;
    while (i < f.starts) {
        size_t block = i, lesson = NONE;
        uint64_t mask = 1;
        if (j == 0) {
            mask = skip(&f, MANY, &block, spell_end);
            if (!mask)
                mask = candidates(&f, &block);
            if (!mask)
                break;
        }
        size_t end = j ? i : block + BLOCK;
        for (;;) {
            i = block + lowest(mask);
            do {
                size_t k = mismatch(t + i, p, j > two.split ? j : two.split, m);
                if (k < m) {
                    if (j == 0)
                        lesson = k;
                    i += k - two.split + 1;
                    j = 0;
                    break;
                }
                k = mismatch(t + i, p, j, two.split);
                if (k < two.split) {
                    lesson = k;
                } else if (cursor) {
                    *cursor = (Cursor){.i = i + two.shift, .j = two.known};
                    return i;
                } else {
                    count++;
                    if (found)
                        found(context, i);
                }
                i += two.shift;
                j = two.known;
            } while (j > 0 && i < f.starts);
            if (i >= end)
                break;
            mask &= UINT64_MAX << (i - block);
            if (!mask) {
                i = end;
                break;
            }
        }
        if (lesson != NONE) {
            UNROLLED
            for (size_t k = MANY - 1; k > 0; k--)
                f.probe[k] = f.probe[k - 1];
            f.probe[0] = lesson;
            if (++lessons % MANY == 0) {
                if (i - since < CROWDED)
                    spell_end = i + SPELL < f.starts ? i + SPELL : f.starts;
                since = i;
            }
        }
    }
    return cursor ? NONE : count;
}

TARGET static size_t next(const kmpcheck_pattern *pattern, const u8 *t, size_t n, Cursor *cursor)
{
    if (cursor->i + pattern->m > n)
        return NONE;
    if (pattern->m == 0)
        return cursor->i++;
    return search(pattern, t, n, cursor, NULL, NULL);
}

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
            if (mismatch(t + i, f.p, 0, m) == m)
                return i;
            if (++failures == PATIENCE) {
                Factors factors;
                kmpcheck_pattern prepared = *pattern;
                if (!prepared.table)
                    kmpcheck_factorize(f.p, m, prepared.table = &factors);
                return next(&prepared, t, n, &(Cursor){.i = i});
            }
        }
    return NONE;
}

TARGET static size_t count(const kmpcheck_pattern *pattern, const u8 *t, size_t n)
{
    if (pattern->m > n)
        return 0;
    if (pattern->m == 0)
        return n + 1;
    if (pattern->m > FEW)
        return search(pattern, t, n, NULL, NULL, NULL);
    Filter f = filter(pattern, t, n);
    size_t total = 0;
    uint64_t mask;
    for (size_t block = 0; (mask = candidates(&f, &block)); block += BLOCK)
        total += (size_t)__builtin_popcountll(mask);
    return total;
}

TARGET static void all(const kmpcheck_pattern *pattern, const u8 *t, size_t n,
                       kmpcheck_found *found, void *context)
{
    if (pattern->m == 0)
        for (size_t i = 0; i <= n; i++)
            found(context, i);
    else if (pattern->m <= n)
        search(pattern, t, n, NULL, found, context);
}

#define FAST_HOOKS                                                                                 \
    .table_bytes = sizeof(Factors), .build = kmpcheck_factorize, .next = next, .first = first,     \
    .count = count, .all = all
