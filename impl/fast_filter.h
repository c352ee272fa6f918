/* The filter of `fast`. It compares a few bytes of the pattern, the probes, with a block of windows
 * at once. The windows that pass are the candidates, and every match is one, whatever the probes. */
#include "fast_compare.h"

#define UNROLLED _Pragma("GCC unroll 8") /* clang needs a constant bound to unroll in full. */

enum {
    BLOCK = 64, /* Windows filtered at once: the bits of a mask. */
    USUAL = 3,  /* Probes at the start. They cover the whole of a pattern of up to this length. */
    MOST = 6,   /* Probes there is room for. */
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

/* Needs 0 < m <= n. */
INLINE Filter filter(const u8 *t, size_t n, const u8 *p, size_t m)
{
    return (Filter){t, p, m, n - m + 1, least(m, USUAL), {0, m - 1, m / 2}};
}

/* Which of the WIDTH windows from this offset on pass. Needs at + WIDTH <= starts. */
INLINE Lanes passing(const Filter *f, size_t probes, size_t at)
{
    /* Where a comparison gives a vector it is as cheap as ^. Elsewhere one serves all the probes. */
    const bool compares_each = sizeof(Lanes) > sizeof(uint64_t);
    Lanes pass = ~(Lanes){0};
    Vector differ = {0};
    UNROLLED
    for (size_t k = 0; k < MOST; k++)
        if (k < probes) {
            /* In bounds: the last byte loaded is at most (starts - 1) + (m - 1) = n - 1. */
            Vector text = load(f->t + f->probe[k] + at), byte = splat(f->p[f->probe[k]]);
            if (compares_each)
                pass &= same(text, byte);
            else
                differ |= text ^ byte;
        }
    return compares_each ? pass : same(differ, splat(0));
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
