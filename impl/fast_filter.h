/* The filter of `fast`. It compares a few bytes of the pattern, the probes, with a block of windows
 * at once. The windows that pass are the candidates, and every match is one, whatever the probes. */
#include "fast_compare.h"

#define UNROLLED _Pragma("GCC unroll 8") /* clang needs a constant bound to unroll in full. */

enum {
    BLOCK = 64, /* Windows filtered at once: the bits of a mask. */
    USUAL = 3,  /* Probes at the start. They cover the whole of a pattern of up to this length. */
    MOST = 6,   /* Probes there is room for. */
    SLOTS = 64, /* The blocks that a stretch holds; a quarter of them unless it is busy. */
    BUSY = 16,  /* Candidates in more than one block of this many make a stretch busy. */
    AHEAD = 64, /* The blocks by which the cache is asked for the text in advance. */
};

/* A window starts at each offset below starts = n - m + 1. A probe is an offset below m, and the
 * first `probes` of them are in use. */
typedef struct {
    const u8 *t, *p;
    size_t m, starts, probes, probe[MOST];
} Filter;

/* Bit k of the mask is the window at offset at + k. */
typedef struct {
    size_t at;
    uint64_t mask;
} Block;

/* The candidates in a stretch of the text, in the blocks whose bits are set in `occupied`. After a
 * busy stretch every block takes a slot, which spares a branch that could not be predicted. Closing
 * the gaps instead would stall every load on CPUs that wait for the addresses of earlier stores. */
typedef struct {
    bool busy;
    uint64_t occupied;
    Block blocks[SLOTS];
} Stretch;

/* Needs 0 < m <= n. */
INLINE Filter filter(const u8 *t, size_t n, const u8 *p, size_t m)
{
    return (Filter){t, p, m, n - m + 1, least(m, USUAL), {0, m - 1, m / 2}};
}

/* Which of the WIDTH windows from this offset on pass. Needs at + WIDTH <= starts. */
INLINE Lanes passing(const Filter *f, size_t probes, size_t at)
{
    Vector differ = splat(0);
    /* In bounds: the last byte loaded is at most (starts - 1) + (m - 1) = n - 1. */
    UNROLLED
    for (size_t k = 0; k < MOST; k++)
        if (k < probes)
            differ |= load(f->t + f->probe[k] + at) ^ splat(f->p[f->probe[k]]);
    return zeros(differ);
}

/* Fills the block's empty mask and returns true, unless it has no candidate and may be skipped. */
INLINE bool filter_block(const Filter *f, size_t probes, Block *b, bool may_skip)
{
    Lanes lanes[BLOCK / WIDTH], any = lanes[0] = passing(f, probes, b->at);
    UNROLLED
    for (size_t k = 1; k < BLOCK / WIDTH; k++)
        any |= lanes[k] = passing(f, probes, b->at + k * WIDTH);
    if (__builtin_expect(bits(any) < may_skip, 1))
        return false;
    UNROLLED
    for (size_t k = 0; k < BLOCK / WIDTH; k++)
        b->mask |= bits(lanes[k]) << k * WIDTH;
    return true;
}

/* By how many windows the block with index i lies past one whose first probe is loaded aligned. */
INLINE size_t misalignment(const Filter *f, size_t i, bool backward)
{
    uintptr_t address = (uintptr_t)f->t + f->probe[0] + turn(i, BLOCK, f->starts, backward);
    return (backward ? -address : address) % BLOCK;
}

/* Which of the `width` windows from this offset on pass the USUAL probes. Needs width <= BLOCK. */
INLINE uint64_t filter_windows(const Filter *f, size_t at, size_t width)
{
    uint64_t mask = 0;
    if (width < WIDTH) {
        for (size_t k = 0; k < width; k++) {
            u8 differ = 0;
            UNROLLED
            for (size_t each = 0; each < USUAL; each++)
                differ |= f->t[at + k + f->probe[each]] ^ f->p[f->probe[each]];
            mask |= (uint64_t)!differ << k;
        }
        return mask;
    }
    UNROLLED
    for (size_t k = 0; k < BLOCK; k += WIDTH)
        if (k + WIDTH < width)
            mask |= bits(passing(f, USUAL, at + k)) << k;
    return mask | bits(passing(f, USUAL, at + width - WIDTH)) << (width - WIDTH);
}

/* The windows from index i on, of which there are 1 to BLOCK. */
INLINE Block filter_tail(const Filter *f, size_t i, bool backward)
{
    size_t width = least(f->starts, BLOCK), from = f->starts - width;
    size_t at = turn(from, width, f->starts, backward);
    return (Block){at, beyond(filter_windows(f, at, width), i - from, width, backward)};
}

/* Moves the index *i on to the first block with candidates and returns it. Its mask is 0 if there is
 * none short of `until`. The first step is shorter, to align the loads. */
INLINE Block next_block(const Filter *f, size_t probes, size_t *i, size_t until, bool backward)
{
    size_t stop = least(until, f->starts - least(f->starts, BLOCK));
    for (size_t step = BLOCK - misalignment(f, *i, backward); *i < stop; *i += step, step = BLOCK) {
        Block b = {.at = turn(*i, BLOCK, f->starts, backward)};
        if (filter_block(f, probes, &b, true))
            return b;
    }
    return *i < until ? filter_tail(f, *i, backward) : (Block){0, 0};
}

/* Fills the stretch from the blocks at offsets at, at + step and so on, short of `end`, and returns
 * the offset of the next. Going backward, these sums wrap. */
INLINE size_t fill_with(size_t probes, Filter f, size_t at, size_t step, size_t end,
                        Stretch *restrict s)
{
    uint64_t occupied = 0;
    for (size_t slot = 0, slots = s->busy ? SLOTS : SLOTS / 4; at != end; at += step) {
        /* A hint, which cannot fault. It may lie outside the text, and so is no sum of pointers. */
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        __builtin_prefetch((const void *)((uintptr_t)f.t + f.probe[0] + at + AHEAD * step));
        Block b = {.at = at};
        if (!filter_block(&f, probes, &b, !s->busy))
            continue;
        s->blocks[slot] = b;
        occupied |= (uint64_t)(b.mask != 0) << slot;
        if (++slot == slots)
            end = at + step;
    }
    s->occupied = occupied;
    return at;
}

/* A loop for each number of probes, so that they stay in registers. Five gain little over six. */
APART size_t fill(const Filter *f, size_t at, size_t step, size_t end, Stretch *restrict s)
{
    switch (f->probes) {
    case 1:
        return fill_with(1, *f, at, step, end, s);
    case 2:
        return fill_with(2, *f, at, step, end, s);
    case 3:
        return fill_with(3, *f, at, step, end, s);
    case 4:
        return fill_with(4, *f, at, step, end, s);
    default:
        return fill_with(MOST, *f, at, step, end, s);
    }
}

/* Replaces the stretch by one of up to `reach` windows from index i on, and returns the index after
 * it. Needs i < starts and reach >= BLOCK. */
INLINE size_t filter_stretch(const Filter *f, size_t i, size_t reach, Stretch *s, bool backward)
{
    if (i + BLOCK > f->starts) {
        s->blocks[0] = filter_tail(f, i, backward);
        s->occupied = s->blocks[0].mask != 0;
        return f->starts;
    }
    /* It steps back to align the loads. */
    size_t passed = least(i, misalignment(f, i, backward)), from = i - passed;
    size_t at = turn(from, BLOCK, f->starts, backward), step = backward ? -(size_t)BLOCK : BLOCK;
    size_t end = at + least(reach, f->starts - from) / BLOCK * step;
    size_t to = turn(fill(f, at, step, end, s), BLOCK, f->starts, backward);
    Block *first = s->blocks;
    if (s->occupied && first->at == at)
        first->mask = beyond(first->mask, passed, BLOCK, backward);
    /* Narrow vectors take longer to give a block's mask than the branch does. */
    s->busy = WIDTH >= 32 && population(s->occupied) * BUSY > (to - from) / BLOCK;
    return to;
}
