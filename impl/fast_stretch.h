/* Running the filter of `fast` over a long stretch of the text, to collect its candidates. */
#include "fast_filter.h"

enum {
    SLOTS = 64,  /* The blocks that a stretch holds. `fill` takes a quarter unless it is busy. */
    BUSY = 16,   /* Candidates in more than one block of this many make a stretch busy. */
    AHEAD = 24,  /* The blocks by which the cache is asked for the text in advance. */
    SIEVE = 2,   /* So few probes of a longer pattern only sift the text for the next ones. */
    LEAK = 1024, /* The cost of a span that it lets through; filtering one window costs 1. */
};
enum {
    SPAN = WIDTH < BLOCK ? 2 : 4, /* The blocks for which the sieve gives one bit. */
    SIFTED = 64 * SPAN,           /* The blocks that it takes in a round. */
};

/* The candidates in a stretch of the text, in the blocks whose bits are set in `occupied`. After a
 * busy stretch every block takes a slot, which spares a branch that could not be predicted. Closing
 * the gaps instead would stall every load on CPUs that wait for the addresses of earlier stores. */
typedef struct {
    bool busy;
    size_t cost; /* What better probes might have saved: the filtering, or else the leaks. */
    uint64_t occupied;
    Block blocks[SLOTS];
} Stretch;

/* A hint, which cannot fault. It may lie outside the text, and so is no sum of pointers. */
INLINE void fetch_ahead(const Filter *f, size_t at, size_t step)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch((const void *)((uintptr_t)f->t + f->probe[0] + at + AHEAD * step));
}

/* Fills the stretch from the blocks at offsets at, at + step and so on, short of `end`, and returns
 * the offset of the next. Going backward, these sums wrap. */
INLINE size_t fill_with(size_t probes, Filter f, size_t at, size_t step, size_t end,
                        Stretch *restrict s)
{
    uint64_t occupied = 0;
    for (size_t slot = 0, slots = s->busy ? SLOTS : SLOTS / 4; at != end; at += step) {
        fetch_ahead(&f, at, step);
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

/* Whether a window of the span that starts with this block passes so many probes. */
INLINE bool leaks(const Filter *f, size_t probes, size_t at, size_t step)
{
    Lanes any = {0};
    UNROLLED
    for (size_t block = 0; block < SPAN; block++, at += step) {
        fetch_ahead(f, at, step);
        UNROLLED
        for (size_t k = 0; k < BLOCK; k += WIDTH)
            any |= passing(f, probes, at + k);
    }
    return bits(any);
}

/* Moves the index i on over whole spans that fail the first probe, but not over the last window. The
 * first step is shorter, to align the loads. */
INLINE size_t past_gap(Filter f, size_t i, bool backward)
{
    const size_t span = (size_t)SPAN * BLOCK, step = backward ? -(size_t)BLOCK : BLOCK;
    for (size_t by = span - misalignment(&f, i, backward); i + span < f.starts; i += by, by = span)
        if (leaks(&f, 1, turn(i, BLOCK, f.starts, backward), step))
            break;
    return i;
}

/* Bit k tells whether the k-th span of a round leaks. No branch depends on the text. */
INLINE uint64_t sift(const Filter *f, size_t at, size_t step)
{
    uint64_t spans = 0;
    for (uint64_t bit = 1; bit; bit <<= 1, at += SPAN * step)
        spans |= bit & -(uint64_t)leaks(f, SIEVE, at, step);
    return spans;
}

/* As `fill`, for a multiple of SIFTED blocks. A span that leaks meets the rarest probe again, with
 * the two after the sieve's. The sieve runs a round ahead, so that no branch waits for it. */
INLINE size_t fill_sifted(Filter f, size_t at, size_t step, size_t end, Stretch *restrict s)
{
    const Filter finer = {f.t, f.p, .probe = {f.probe[0], f.probe[2], f.probe[3]}};
    uint64_t next = sift(&f, at, step);
    s->occupied = 0;
    for (size_t slot = 0; at != end; at += SIFTED * step) {
        uint64_t spans = next;
        if (at + SIFTED * step != end)
            next = sift(&f, at + SIFTED * step, step);
        s->cost += population(spans) * LEAK;
        for (; spans; spans &= spans - 1) {
            UNROLLED
            for (size_t block = 0; block < SPAN; block++) {
                Block b = {.at = at + (nearest(spans, false) * SPAN + block) * step};
                if (!filter_block(&finer, USUAL, &b, true))
                    continue;
                s->blocks[slot] = b;
                s->occupied |= UINT64_C(1) << slot;
                if (++slot == SLOTS)
                    return b.at + step;
            }
        }
    }
    return at;
}

/* Replaces the stretch by one of up to `reach` windows from index i on, and returns the index after
 * it. Needs i < starts and reach >= BLOCK. */
INLINE size_t filter_stretch(const Filter *f, size_t i, size_t reach, Stretch *s, bool backward)
{
    s->cost = 0;
    if (i + BLOCK > f->starts) {
        s->blocks[0] = filter_tail(f, i, backward);
        s->occupied = s->blocks[0].mask != 0;
        return f->starts;
    }
    /* It steps back to align the loads. */
    size_t passed = least(i, misalignment(f, i, backward)), from = i - passed;
    size_t at = turn(from, BLOCK, f->starts, backward), step = backward ? -(size_t)BLOCK : BLOCK;
    size_t blocks = least(reach, f->starts - from) / BLOCK;
    /* At the start there is no room for that, so a long stretch waits until after one block. */
    if (i < BLOCK && blocks >= SIFTED)
        blocks = 1;
    bool sifts = f->probes == SIEVE && f->m > USUAL && blocks >= SIFTED && !s->busy;
    size_t next = sifts ? fill_sifted(*f, at, step, at + blocks / SIFTED * SIFTED * step, s)
                        : fill(f, at, step, at + blocks * step, s);
    size_t to = turn(next, BLOCK, f->starts, backward);
    if (!sifts)
        s->cost = to - from;
    Block *first = s->blocks;
    if (s->occupied && first->at == at)
        first->mask = beyond(first->mask, passed, BLOCK, backward);
    /* Narrow vectors take longer to give a block's mask than the branch does. */
    s->busy = WIDTH >= 32 && population(s->occupied) * BUSY > (to - from) / BLOCK;
    return to;
}
