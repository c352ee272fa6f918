#include "shrink.h"

#include "truth.h"

#include <stdlib.h>
#include <string.h>

/* Candidates are tried in groups of bounded size, and long inputs at a few places for each length. */
enum {
    GROUP = 512,
    MOST_PLACES = 48,
    LONG_INPUT = 512,
    FEW_PLACES = 6,
    LONGEST_OVERHANG = 4096,
    MOST_EDITED_CALLS = 8
};
#define GROUP_BYTES (4 * MIB)

typedef struct {
    Story *best;
    Tester *tester;
    size_t call; /* the one being edited */
    Story group[GROUP];
    size_t grouped, grouped_bytes;
    bool
        improved; /* since it was last cleared; proposals made from the old best are then dropped */
} Shrinker;

static Case *current(const Shrinker *s)
{
    return &s->best->calls[s->call];
}

static size_t longer_argument(const Shrinker *s)
{
    return larger(current(s)->pattern.size, current(s)->text.size);
}

static bool done(const Shrinker *s)
{
    return s->improved || s->tester->exhausted;
}

static void test_group(Shrinker *s)
{
    size_t failing = s->grouped;
    if (s->grouped && !done(s))
        failing = s->tester->first_failing(s->tester, s->group, s->grouped);
    for (size_t i = 0; i < s->grouped; i++) {
        if (i == failing) {
            story_free(s->best);
            *s->best = s->group[i];
            s->improved = true;
        } else {
            story_free(&s->group[i]);
        }
    }
    s->grouped = s->grouped_bytes = 0;
}

/* Queues a copy of the best story, for the caller to edit. Returns its call at hand. */
static Case *propose(Shrinker *s)
{
    Story *story = &s->group[s->grouped++];
    *story = story_copy(s->best);
    for (size_t i = 0; i < story->count; i++)
        s->grouped_bytes += story->calls[i].pattern.size + story->calls[i].text.size + 100;
    return &story->calls[s->call];
}

/* Whether another may be proposed. After it says no, the best may have changed. */
static bool more(Shrinker *s)
{
    if (s->grouped == GROUP || s->grouped_bytes > GROUP_BYTES)
        test_group(s);
    return !done(s);
}

/* Letters in the order in which they are preferred. */
static size_t rank(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z' ? (size_t)(byte - 'a') : 26 + (size_t)byte;
}

/* Less is simpler: fewer changes of letter first, then earlier letters. */
static uint64_t clutter(const Case *c)
{
    uint64_t changes = 0;
    uint64_t ranks = 0;
    for (int of_text = 0; of_text < 2; of_text++) {
        const Bytes *bytes = of_text ? &c->text : &c->pattern;
        for (size_t i = 0; i < bytes->size; i++) {
            changes += i > 0 && bytes->data[i] != bytes->data[i - 1];
            ranks += rank(bytes->data[i]);
        }
    }
    return (changes << 36) + ranks;
}

/* Takes back the last proposal unless it is simpler, so that shrinking ends. */
static void keep_if_simpler(Shrinker *s)
{
    Story *story = &s->group[s->grouped - 1];
    uint64_t before = 0;
    uint64_t after = 0;
    for (size_t i = 0; i < story->count; i++) {
        const Case *old = &s->best->calls[i];
        if (!bytes_equal(&old->pattern, &story->calls[i].pattern) ||
            !bytes_equal(&old->text, &story->calls[i].text)) {
            before += clutter(old);
            after += clutter(&story->calls[i]);
        }
    }
    if (after >= before)
        story_free(&s->group[--s->grouped]);
}

static void erase(Bytes *bytes, size_t from, size_t count)
{
    from = smaller(from, bytes->size);
    count = smaller(count, bytes->size - from);
    memmove(bytes->data + from, bytes->data + from + count, bytes->size - from - count);
    bytes->size -= count;
    if (bytes->run_at > from)
        bytes->run_at -= smaller(count, bytes->run_at - from);
}

/* Passes. Each proposes smaller stories, of one size of edit where it takes a `size`. */

static void drop_calls(Shrinker *s, size_t size)
{
    for (size_t from = 0; more(s) && from + 1 < s->best->count; from += size) {
        propose(s);
        Story *story = &s->group[s->grouped - 1];
        story_free(story);
        for (size_t i = 0; i < s->best->count; i++)
            if (i < from || i >= from + size || i + 1 == s->best->count)
                story_add(story, &s->best->calls[i]);
    }
}

static void plainer_spots(Shrinker *s, bool of_text)
{
    Placement *placement = &current(s)->placement;
    Spot spot = of_text ? placement->text : placement->pattern;
    Spot plainer[] = {{GUARD_AFTER, 0},
                      {GUARD_BEFORE, 0},
                      {AT_OFFSET, 0},
                      {AT_OFFSET, spot.offset % 8},
                      {AT_OFFSET, spot.offset % 16},
                      {AT_OFFSET, spot.offset % 64}};
    for (size_t i = 0; i < COUNT_OF(plainer) && more(s); i++)
        if (plainer[i].side < spot.side ||
            (spot.side == AT_OFFSET && plainer[i].offset < spot.offset)) {
            placement = &propose(s)->placement;
            *(of_text ? &placement->text : &placement->pattern) = plainer[i];
        }
}

static void plainer_chunks(Shrinker *s)
{
    Placement old = current(s)->placement;
    if (old.chunk_count && more(s))
        propose(s)->placement.chunk_count = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < old.chunk_count; i++)
        total += old.chunks[i];
    for (size_t i = 0; i < old.chunk_count; i++) {
        uint32_t size = old.chunks[i];
        if (total > size && more(s)) {
            Placement *placement = &propose(s)->placement;
            memmove(placement->chunks + i, placement->chunks + i + 1,
                    (--placement->chunk_count - i) * sizeof size);
        }
        for (uint32_t less = size - 1; size > 1 && less && more(s); less /= 2)
            propose(s)->placement.chunks[i] = size - less;
    }
}

static void plainer_placement(Shrinker *s, size_t unused)
{
    (void)unused;
    Placement old = current(s)->placement;
    if (!placement_is_default(&old) && more(s)) {
        Placement *placement = &propose(s)->placement;
        placement->pattern = placement->text = (Spot){GUARD_AFTER, 0};
        placement->bait = placement->stack = 0;
    }
    for (size_t bait = 0; bait < smaller(old.bait, 2) && more(s); bait++)
        propose(s)->placement.bait = bait;
    if (old.stack && more(s))
        propose(s)->placement.stack = 0;
    if (more(s))
        plainer_spots(s, true);
    if (more(s))
        plainer_spots(s, false);
    if (more(s))
        plainer_chunks(s);
}

static void shorten_run(Bytes *bytes, size_t size)
{
    bytes->run_length -= smaller(size, bytes->run_length);
    if (bytes->run_length <= MIB) {
        Buffer flat = {0};
        bytes_flatten(bytes, bytes->run_length, &flat);
        free(bytes->data);
        *bytes = bytes_of(flat.data, flat.size);
    }
}

static void shorten_runs(Shrinker *s, size_t size)
{
    enum { TEXT = 1, PATTERN = 2 };
    unsigned runs =
        (current(s)->text.run_length ? TEXT : 0U) | (current(s)->pattern.run_length ? PATTERN : 0U);
    for (unsigned which = runs; which && more(s); which = (which - 1) & runs) {
        Case *c = propose(s);
        if (which & TEXT)
            shorten_run(&c->text, size);
        if (which & PATTERN)
            shorten_run(&c->pattern, size);
    }
}

typedef struct {
    size_t at[MOST_PLACES];
    size_t count;
} Places;

static void add_place(Places *places, size_t at, size_t last)
{
    for (size_t i = 0; i < places->count; i++)
        if (places->at[i] == at)
            return;
    if (at <= last)
        places->at[places->count++] = at;
}

/* Where edits of `size` bytes go: at both ends, and where runs start, since one place in a run is
 * as good as another. Of many runs, an even sample. */
static Places places_in(const Bytes *bytes, size_t size)
{
    Places places = {.count = 0};
    if (size > bytes->size)
        return places;
    size_t last = bytes->size - size;
    size_t most = bytes->size > LONG_INPUT ? FEW_PLACES : MOST_PLACES;
    size_t runs = 0;
    for (size_t i = 1; i < last; i++)
        runs += bytes->data[i] != bytes->data[i - 1];
    add_place(&places, 0, last);
    add_place(&places, last, last);
    size_t stride = runs / (most - 1) + 1;
    for (size_t i = 1, run = 0; i < last && places.count < most; i++)
        if (bytes->data[i] != bytes->data[i - 1] && run++ % stride == 0)
            add_place(&places, i, last);
    return places;
}

/* The first offset at which the pattern matches as far as the text goes, but does not fit. */
static size_t overhang(const Case *c)
{
    size_t n = c->text.size;
    for (size_t kept = smaller(smaller(c->pattern.size, LONGEST_OVERHANG), n + 1); kept > 1; kept--)
        if (memcmp(c->text.data + n - (kept - 1), c->pattern.data, kept - 1) == 0)
            return n - (kept - 1);
    return NONE;
}

/* Offsets at which the pattern may lie over the part of the text that matters. The last is NONE,
 * for edits of the pattern alone. */
static Places likely_windows(const Shrinker *s)
{
    const Case *c = current(s);
    Case flat = {bytes_of(c->pattern.data, c->pattern.size), bytes_of(c->text.data, c->text.size),
                 c->placement};
    size_t last = c->text.size - smaller(c->pattern.size, c->text.size);
    Buffer unused = {0};
    bool cheap = c->pattern.size <= LONG_INPUT;
    Truth truth = truth_of(&flat, ASKING(cheap ? LAST : FIRST), &unused);
    buffer_free(&unused);
    size_t guesses[] = {truth.first, s->tester->suspect, truth.last, last, 0};
    Places windows = {.count = 0};
    for (size_t i = 0; i < COUNT_OF(guesses); i++)
        add_place(&windows, guesses[i], last);
    if (truth.first == NONE)
        add_place(&windows, overhang(c), c->text.size);
    add_place(&windows, NONE, NONE);
    return windows;
}

/* Keeps the text where it is, in memory and among its chunks, while its start is cut off. */
static void hold_in_place(Placement *placement, size_t erased)
{
    if (placement->text.side == AT_OFFSET)
        placement->text.offset = (unsigned)((placement->text.offset + erased) % SPOT_PAGE);
    if (placement->chunk_count && placement->chunks[0] > erased)
        placement->chunks[0] -= (uint32_t)erased;
}

static void erase_bytes(Shrinker *s, size_t size)
{
    Case old = *current(s);
    Places in_text = places_in(&old.text, size);
    Places in_pattern = places_in(&old.pattern, size);
    Places windows = in_pattern.count ? likely_windows(s) : in_pattern;
    for (size_t i = 0; i < in_text.count && more(s); i++)
        erase(&propose(s)->text, in_text.at[i], size);
    if (in_text.count && (old.placement.text.side == AT_OFFSET || old.placement.chunk_count) &&
        more(s)) {
        Case *c = propose(s);
        erase(&c->text, 0, size);
        hold_in_place(&c->placement, size);
    }
    for (size_t i = 0; i < in_pattern.count; i++)
        for (size_t k = 0; k < windows.count && more(s); k++) {
            Case *c = propose(s);
            erase(&c->pattern, in_pattern.at[i], size);
            if (windows.at[k] != NONE)
                erase(&c->text, windows.at[k] + in_pattern.at[i], size);
        }
}

/* For a fault that needs the text's length or the match's end to stay: the pattern loses one of its
 * ends, and the text keeps a filler in that place. */
static void trim_pattern(Shrinker *s, size_t size)
{
    size_t m = current(s)->pattern.size;
    size_t n = current(s)->text.size;
    Places windows = size < m && m <= n ? likely_windows(s) : (Places){.count = 0};
    for (size_t k = 0; k + 1 < windows.count; k++)
        for (size_t turn = 0; turn < 4 && windows.at[k] + m <= n && more(s); turn++) {
            Case *c = propose(s);
            size_t at = turn / 2 * (m - size);
            erase(&c->pattern, at, size);
            memset(c->text.data + windows.at[k] + at, turn % 2 ? 'b' : 'a', size);
        }
}

/* Earlier calls often matter only while their arguments are as long as the last one's. */
static void erase_in_every_call(Shrinker *s, size_t size)
{
    for (int of_text = 0; of_text < 2 && more(s); of_text++) {
        size_t length = of_text ? current(s)->text.size : current(s)->pattern.size;
        for (size_t turn = 0; size <= length && turn < 3 && more(s); turn++) {
            propose(s);
            Story *story = &s->group[s->grouped - 1];
            for (Case *c = story->calls; c < story->calls + story->count; c++)
                erase(of_text ? &c->text : &c->pattern, (length - size) * turn / 2, size);
        }
    }
}

/* Puts an early letter in the pattern, and in the window wherever that agreed with it. */
static void level_window(Case *c, size_t window, size_t at, size_t size, uint8_t letter)
{
    for (size_t i = at; i < at + size; i++) {
        if (window != NONE && window + i < c->text.size &&
            c->text.data[window + i] == c->pattern.data[i])
            c->text.data[window + i] = letter;
        c->pattern.data[i] = letter;
    }
}

/* Puts one letter in all of the text that lies outside a window. */
static void level_outside(Case *c, size_t window, uint8_t letter)
{
    size_t end = smaller(window + c->pattern.size, c->text.size);
    memset(c->text.data, letter, window);
    memset(c->text.data + end, letter, c->text.size - end);
}

static void level_wholesale(Shrinker *s, size_t unused)
{
    (void)unused;
    Places windows = likely_windows(s);
    for (size_t k = 0; k + 1 < windows.count; k++)
        for (unsigned turn = 0; turn < 9 && more(s); turn++) {
            /* The pattern becomes all "a" but for its first or last byte, or neither. */
            Case *c = propose(s);
            size_t spared = turn % 3 && c->pattern.size;
            if (turn < 6)
                level_window(c, windows.at[k], turn % 3 == 1 ? spared : 0, c->pattern.size - spared,
                             'a');
            if (turn >= 3)
                level_outside(c, windows.at[k], turn < 6 ? 'b' : (uint8_t)('a' + turn % 3));
            keep_if_simpler(s);
        }
}

static void level_bytes(Shrinker *s, size_t size)
{
    Places in_text = places_in(&current(s)->text, size);
    Places in_pattern = places_in(&current(s)->pattern, size);
    Places windows = in_pattern.count ? likely_windows(s) : in_pattern;
    for (uint8_t letter = 'a'; letter <= (uint8_t)'c'; letter++) {
        for (size_t i = 0; i < in_pattern.count; i++)
            for (size_t k = 0; k < windows.count && more(s); k++) {
                level_window(propose(s), windows.at[k], in_pattern.at[i], size, letter);
                keep_if_simpler(s);
            }
        for (size_t i = 0; i < in_text.count && more(s); i++) {
            memset(propose(s)->text.data + in_text.at[i], letter, size);
            keep_if_simpler(s);
        }
    }
}

static void translate(Bytes *bytes, const uint8_t map[256])
{
    for (size_t i = 0; i < bytes->size; i++)
        bytes->data[i] = map[bytes->data[i]];
}

static void propose_translation(Shrinker *s, const uint8_t map[256])
{
    propose(s);
    Story *story = &s->group[s->grouped - 1];
    for (size_t i = 0; i < story->count; i++) {
        translate(&story->calls[i].pattern, map);
        translate(&story->calls[i].text, map);
    }
    keep_if_simpler(s);
}

/* Renames letters in every call at once, which keeps equal bytes equal. */
static void rename_letters(Shrinker *s, size_t unused)
{
    (void)unused;
    bool used[256] = {false};
    const Case *c = current(s);
    for (size_t i = 0; i < c->pattern.size + c->text.size; i++)
        used[i < c->pattern.size ? c->pattern.data[i] : c->text.data[i - c->pattern.size]] = true;
    uint8_t map[256];
    for (size_t i = 0; i < 256; i++)
        map[i] = (uint8_t)i;

    /* First all but one to "a", which deals with a wide alphabet in one step. */
    for (size_t kept = 0, most = longer_argument(s) > LONG_INPUT ? 0 : 256; kept <= most && more(s);
         kept++) {
        uint8_t all[256];
        memset(all, 'a', sizeof all);
        if (kept > 0 && (!used[kept - 1] || kept - 1 == 'a'))
            continue;
        if (kept > 0)
            all[kept - 1] = 'b';
        propose_translation(s, all);
    }
    /* Then each letter becomes an earlier one, or trades places with it. */
    static const uint8_t targets[] = {'a', 'b', 'c', 'd', 'e', 0, 0x80};
    for (size_t byte = 0; byte < 256; byte++)
        for (size_t k = 0; used[byte] && k < 2 * sizeof targets && more(s); k++) {
            uint8_t target = targets[k / 2];
            if (rank(target) >= rank((uint8_t)byte) || (k % 2 && !used[target]))
                continue;
            map[byte] = target;
            map[target] = k % 2 ? (uint8_t)byte : target;
            propose_translation(s, map);
            map[byte] = (uint8_t)byte;
            map[target] = target;
        }
}

/* No chain of small edits need lead to the least failing pair, so try every shorter one. */
static void try_tiny_pairs(Shrinker *s, size_t unused)
{
    (void)unused;
    const Case *c = current(s);
    if (s->best->count > 1 || case_is_huge(c))
        return;
    size_t length = c->pattern.size + c->text.size;
    for (size_t total = 0; total < smaller(length, length <= 24 ? 12 : 8); total++)
        for (size_t m = 0; m <= total / 2 + 1 && m <= total; m++)
            for (size_t word = 0; word >> total == 0 && more(s); word++) {
                uint8_t letters[12] = {0};
                for (size_t i = 0; i < total; i++)
                    letters[i] = (uint8_t)('a' + (word >> (total - 1 - i) & 1));
                Case tiny = {bytes_of(letters, m), bytes_of(letters + m, total - m),
                             current(s)->placement};
                s->group[s->grouped] = (Story){0};
                story_add(&s->group[s->grouped++], &tiny);
            }
}

typedef void Pass(Shrinker *s, size_t size);

/* Repeats a pass for as long as it helps. */
static bool run(Shrinker *s, Pass *pass, size_t size)
{
    bool helped = false;
    do {
        s->improved = false;
        pass(s, size);
        test_group(s);
        helped = helped || s->improved;
    } while (s->improved);
    return helped;
}

/* Runs it with edits of each power of two, the largest first. */
static bool run_halving(Shrinker *s, Pass *pass, size_t length)
{
    bool helped = false;
    for (size_t size = SIZE_MAX / 2 + 1; size; size /= 2)
        if (size <= length)
            helped |= run(s, pass, size);
    return helped;
}

static bool shrink_call(Shrinker *s)
{
    bool helped = run(s, plainer_placement, 0);
    helped |= run_halving(s, shorten_runs,
                          2 * larger(current(s)->pattern.run_length, current(s)->text.run_length));
    if (s->best->count > 1)
        helped |= run_halving(s, erase_in_every_call, longer_argument(s));
    /* A long input has far fewer places to try once it is a few runs. */
    if (longer_argument(s) > LONG_INPUT)
        helped |= run(s, level_wholesale, 0);
    helped |= run_halving(s, erase_bytes, longer_argument(s));
    /* A periodic input loses only whole periods. */
    for (size_t period = 3; period <= (longer_argument(s) > LONG_INPUT ? 3 : 12); period++)
        helped |= run(s, erase_bytes, period);
    if (current(s)->pattern.size < current(s)->text.size / 2 + LONG_INPUT)
        helped |= run_halving(s, trim_pattern, current(s)->pattern.size);
    helped |= run(s, level_wholesale, 0);
    helped |= run_halving(s, level_bytes, longer_argument(s));
    helped |= run(s, rename_letters, 0);
    return helped;
}

void shrink(Story *story, Tester *tester)
{
    Shrinker *s = allocate(1, sizeof *s);
    s->best = story;
    s->tester = tester;
    for (bool helped = true; helped && !tester->exhausted;) {
        s->call = 0;
        helped = run_halving(s, drop_calls, story->count - 1);
        for (size_t back = 1; back <= story->count && back <= MOST_EDITED_CALLS; back++) {
            s->call = story->count - back;
            helped |= shrink_call(s);
        }
        helped = helped || run(s, try_tiny_pairs, 0);
    }
    free(s);
}
