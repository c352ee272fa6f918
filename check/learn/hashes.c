/* A comparison that is made once for each window, and comes out equal at the match, may be one of hashes. Two
 * windows of a random text that give it the same value are then a pattern and a text that the search takes for
 * equal, unless it also compares their bytes. Nothing here needs to know the hash. */
#include "check/learn/hashes.h"

#include "base/system/paths.h"
#include "base/system/terminal.h"
#include "check/elf/symbols.h"
#include "check/learn/window_keys.h"

#include <stdlib.h>
#include <string.h>

/* Other stages meet the collisions of a narrower hash by chance. Those of a wider one take too many windows. */
enum { FEWEST_BITS = 12, MOST_BITS = 44 };
enum { FEW_WINDOWS = 256, MANY_WINDOWS = 1 << 15, MOST_WINDOWS = 1 << 22 };
enum { SINGLE_CALLS = 1 << 13, SINGLE_WINDOW_COST = 8, MOST_SINGLE_BITS = 34 };
#define MOST_TEXT (64 * MIB)
enum { MOST_PLACES = 4, MOST_CLASSES = 12, LONGEST_TEXT = 1 << 19 };
enum { VARIED_PATTERN = 5, LONG_PATTERN = 1024, LONGEST_PATTERN = 4096 };

/* A search may compare a second hash, or a few bytes, and some of very many pairs agree in those too. */
enum { FEW_PAIRS = 8, MANY_PAIRS = 1 << 18 };

/* It may compare a long start or end too, so some windows differ from the pattern only in a stretch between. */
enum { ALIKE_PATTERN = 100, STRETCH_START = 66, STRETCH = 12 };

/* Functions that may compare bytes, and those of them that the counting build sees into. */
#define COMPARISONS "*cmp* *compare* *find* memmem str*str wcsstr"
#define COUNTED_COMPARISONS "memcmp bcmp strcmp strncmp"

typedef struct {
    Generator *generator;
    Prober prober;
    CaseBuilder dice;
    Bytes letters;
    Buffer pattern, texts, singles;
    size_t least_n;   /* with which the search takes the path in question */
    bool is_backward; /* it starts at the text's end */
    size_t windows_left, pairs_left;
    bool has_hash, is_trusted;
} Hunter;

/* The windows seen so far, by their keys. */
typedef struct {
    uint32_t tag;
    uint32_t end; /* in the hunter's texts; 0 if the slot is free */
} Window;

typedef struct {
    Window *slots;
    unsigned bits;
    size_t windows, pairs;
} Harvest;

static uint8_t *add_letters(Hunter *h, Buffer *out, size_t count)
{
    uint8_t *letters = buffer_extend(out, count);
    for (size_t i = 0; i < count; i++)
        letters[i] = h->letters.data[draw(&h->dice, h->letters.size)];
    return letters;
}

/* With small letters, no alphabet is blamed for a collision. The shortest patterns need more values. */
static void choose_pattern(Hunter *h, size_t m)
{
    Buffer all = {0};
    for (int letter = m < VARIED_PATTERN ? '!' : 'a'; letter <= 'z'; letter++)
        buffer_fill(&all, (uint8_t)letter, 1);
    size_t count = all.size;
    Case c = {bytes_of(buffer_keep(&all), count), .text = bytes_of("", 0)};
    h->letters = case_within(&h->prober.setup.claims, c).pattern;
    buffer_cut(&h->pattern, 0);
    buffer_cut(&h->texts, 0);
    add_letters(h, &h->pattern, m);
}

static Case newest_case(const Hunter *h, size_t windows)
{
    size_t n = windows + h->pattern.size - 1;
    return (Case){bytes_of(h->pattern.data, h->pattern.size),
                  .text = bytes_of(h->texts.data + h->texts.size - n, n)};
}

/* The window that the search comes to last is the pattern, or else has only its ends. */
static bool add_call(Hunter *h, size_t windows, bool has_match)
{
    size_t m = h->pattern.size;
    uint8_t *text = add_letters(h, &h->texts, windows + m - 1);
    uint8_t *last = h->is_backward ? text : text + windows - 1;
    size_t start = has_match ? m : m == ALIKE_PATTERN ? STRETCH_START : 1;
    size_t end = m == ALIKE_PATTERN ? STRETCH_START + STRETCH : m - 1;
    memcpy(last, h->pattern.data, start);
    memcpy(last + end, h->pattern.data + end, m - end);
    return prober_add(&h->prober, newest_case(h, windows));
}

/* At least so many, as far as its limit on texts has room for them. */
static size_t windows_in_a_call(const Hunter *h, size_t wanted)
{
    size_t n = larger(h->least_n, wanted + h->pattern.size - 1);
    n = smaller(n, h->prober.setup.claims.max_text);
    return larger(n, h->pattern.size) - h->pattern.size + 1;
}

static bool is_large(uint64_t value)
{
    return (int64_t)value >= 1 << FEWEST_BITS || (int64_t)value <= -(1 << FEWEST_BITS);
}

static bool differs_widely(const Events *path, uint64_t slot)
{
    EACH (const Event, event, path)
        if (event_slot(event) == slot && is_large(event->left - event->right))
            return true;
    return false;
}

/* As when a search compares a word at a time, in either byte order. */
static bool is_piece_of_pattern(const Hunter *h, uint64_t value)
{
    uint8_t forward[sizeof value];
    uint8_t backward[sizeof value];
    size_t size = 0;
    for (; value; value >>= 8, size++)
        forward[size] = backward[sizeof value - 1 - size] = (uint8_t)value;
    const Buffer *pattern = &h->pattern;
    return size > 1 && (memmem(pattern->data, pattern->size, forward, size) ||
                        memmem(pattern->data, pattern->size, backward + sizeof value - size, size));
}

/* The comparisons that come out equal at a match, and far apart without one. */
static Lengths find_sites(Hunter *h, size_t m)
{
    Lengths sites = {0};
    choose_pattern(h, m);
    size_t windows = windows_in_a_call(h, FEW_WINDOWS);
    if (prober_is_spent(&h->prober) || !add_call(h, windows, true))
        return sites;
    add_call(h, windows, false);
    prober_run(&h->prober, 0);
    const Events *paths = h->prober.paths.list;
    EACH (const Event, event, paths)
        if (event_outcome(event) == WERE_EQUAL && sites.count < MOST_PLACES &&
            !is_piece_of_pattern(h, event->left) &&
            differs_widely(&paths[h->prober.paths.count - 1], event_slot(event)))
            APPEND(&sites, (size_t)event_slot(event));
    return sites;
}

/* Those that it makes at this place, in a new text that ends in the match. */
static Events comparisons_at(Hunter *h, size_t site, size_t windows)
{
    if (!add_call(h, windows, true))
        return (Events){0};
    prober_run(&h->prober, site);
    return h->prober.paths.list[0];
}

/* One from each of so many calls with a single window. */
static Events single_comparisons_at(Hunter *h, size_t site, size_t calls)
{
    for (size_t i = 0; i < calls; i++)
        add_call(h, 1, false);
    prober_run(&h->prober, site);
    buffer_cut(&h->singles, 0);
    EACH (const Events, path, &h->prober.paths)
        if (path->count)
            buffer_add(&h->singles, &path->list[path->count - 1], sizeof(Event));
    bool has_all = h->singles.size == calls * sizeof(Event);
    return (Events){(const Event *)(void *)h->singles.data, has_all ? calls : 0};
}

static void offer_as_it_is(Hunter *h, Case c)
{
    Generator *g = h->generator;
    if (!g->stopped && claims_adopt(&g->claims, &c))
        g->take(g, &c);
}

/* The first few are also put where the hash must be rolled to get there. */
static void offer_pair(Hunter *h, const uint8_t *pattern, const uint8_t *window, bool is_early)
{
    size_t m = h->pattern.size;
    Buffer text = {0};
    for (size_t turn = 0; turn < (is_early ? 2 : 1); turn++) {
        buffer_cut(&text, 0);
        buffer_fill(&text, h->letters.data[0], larger(h->least_n, m) - m + turn * FEW_WINDOWS);
        buffer_add(&text, window, m);
        offer_as_it_is(h, (Case){bytes_of(pattern, m), .text = bytes_of(text.data, text.size)});
    }
    buffer_free(&text);
}

static void add_window(Hunter *h, Harvest *harvest, uint64_t key, size_t start)
{
    size_t m = h->pattern.size;
    uint64_t mixed = (key ^ key >> 31) * 0x9e3779b97f4a7c15U;
    Window window = {(uint32_t)mixed, (uint32_t)(start + m)};
    size_t slot = (size_t)(mixed >> (64 - harvest->bits));
    while (harvest->slots[slot].end && harvest->slots[slot].tag != window.tag)
        slot = (slot + 1) & (((size_t)1 << harvest->bits) - 1);
    Window other = harvest->slots[slot];
    harvest->slots[slot] = window;
    harvest->windows++;
    const uint8_t *own = h->texts.data + start;
    if (!other.end || memcmp(own, h->texts.data + other.end - m, m) == 0)
        return;
    bool is_early = harvest->pairs++ < FEW_PAIRS;
    if (!is_early && !h->pairs_left)
        return;
    h->pairs_left -= smaller(h->pairs_left, larger(h->least_n, m) / 16 + 1);
    offer_pair(h, h->texts.data + other.end - m, own, is_early);
}

/* The last comparison was of the last window that the search came to. */
static void add_windows(Hunter *h, Harvest *harvest, const Keying *keying,
                        const Events *comparisons, size_t windows, bool are_single)
{
    size_t m = h->pattern.size;
    for (size_t back = 0; back < smaller(comparisons->count, windows); back++) {
        size_t from_end = h->is_backward ? windows - 1 - back : back;
        add_window(h, harvest, window_key(keying, comparisons, comparisons->count - 1 - back),
                   h->texts.size - m - (are_single ? back * m : from_end));
    }
}

/* The first window and the last are often compared elsewhere. */
static bool has_one_for_each(const Events *comparisons, size_t windows)
{
    return comparisons->count + 2 >= windows && comparisons->count <= windows + 2;
}

static bool is_done(const Hunter *h, const Harvest *harvest)
{
    bool has_enough = harvest->pairs >= FEW_PAIRS && !h->pairs_left;
    return has_enough || harvest->windows >= h->windows_left || h->texts.size > MOST_TEXT ||
           h->generator->stopped || prober_is_spent(&h->prober);
}

/* False if the comparisons could not be told apart by their windows. */
static bool harvest_call(Hunter *h, Harvest *harvest, size_t site, bool are_single)
{
    size_t windows = are_single ? SINGLE_CALLS : windows_in_a_call(h, MANY_WINDOWS);
    Events comparisons =
        are_single ? single_comparisons_at(h, site, windows) : comparisons_at(h, site, windows);
    if (!has_one_for_each(&comparisons, windows)) {
        /* It may have stopped early at a collision with the pattern itself. */
        if (!are_single)
            offer_as_it_is(h, newest_case(h, windows));
        return false;
    }
    Keying keying = keying_of(&comparisons);
    add_windows(h, harvest, &keying, &comparisons, windows, are_single);
    return true;
}

/* Among 2^(bits / 2 + 2) windows, about eight pairs collide. */
static void harvest_site(Hunter *h, size_t site, unsigned bits, bool are_single)
{
    size_t wanted = h->pairs_left ? MOST_WINDOWS : (size_t)1 << ((bits + 1) / 2 + 2);
    wanted = smaller(wanted, are_single ? MOST_WINDOWS / SINGLE_WINDOW_COST : MOST_WINDOWS);
    size_t room = wanted + larger(h->least_n, MANY_WINDOWS);
    Harvest harvest = {.bits = 64 - (unsigned)__builtin_clzll(room + room / 4)};
    harvest.slots = allocate((size_t)1 << harvest.bits, sizeof(Window));
    progress("looking for collisions of a hash of %u bits", bits);
    for (size_t failures = 0; harvest.windows < wanted && failures < 2 && !is_done(h, &harvest);)
        failures += !harvest_call(h, &harvest, site, are_single);
    h->windows_left -= smaller(h->windows_left, harvest.windows);
    h->pairs_left = 0;
    free(harvest.slots);
}

/* A window to a call is far slower, and is left for a hash that is narrow or seems to be trusted. */
static void try_site(Hunter *h, size_t site)
{
    size_t windows = windows_in_a_call(h, FEW_WINDOWS);
    Events comparisons = comparisons_at(h, site, windows);
    bool is_regular = has_one_for_each(&comparisons, windows);
    bool are_single = !is_regular || h->pattern.size == ALIKE_PATTERN ||
                      windows_in_a_call(h, MANY_WINDOWS) < SINGLE_CALLS / 4;
    if (are_single)
        comparisons = single_comparisons_at(h, site, FEW_WINDOWS);
    unsigned bits = keying_of(&comparisons).bits;
    if (bits < FEWEST_BITS)
        return;
    h->has_hash = true;
    if (bits <= (is_regular || h->is_trusted ? MOST_BITS : MOST_SINGLE_BITS))
        harvest_site(h, site, bits, are_single);
}

static void try_length(Hunter *h, size_t m, size_t least_n)
{
    const Claims *claims = &h->prober.setup.claims;
    if (m < larger(claims->min_pattern, 2) || m > claims->max_pattern || m > LONGEST_PATTERN)
        return;
    h->least_n = least_n;
    Lengths sites = find_sites(h, m);
    EACH (const size_t, site, &sites)
        try_site(h, *site);
}

/* The steps from its first comparison at a place to the last, and from there to the end of the call. */
typedef struct {
    double scan, rest;
} Work;

static bool measure_work(Hunter *h, size_t site, size_t m, Work *work)
{
    choose_pattern(h, m);
    Events all = comparisons_at(h, site, windows_in_a_call(h, LONG_PATTERN));
    if (!all.count || event_outcome(&all.list[all.count - 1]) != WERE_EQUAL)
        return false;
    /* A loop that compares the match piece by piece is equal many times. */
    if (all.count > 1 && event_outcome(&all.list[all.count - 2]) == WERE_EQUAL)
        return false;
    double last = (double)all.list[all.count - 1].steps;
    *work = (Work){last - (double)all.list->steps, h->prober.steps - last};
    return keying_of(&all).bits >= FEWEST_BITS;
}

static bool compares_out_of_sight(const Program *program)
{
    Words imports = imported_names(open_elf(program->library));
    EACH_WORD (name, &imports)
        if (fits_pattern(name, COMPARISONS) && !is_listed(name, COUNTED_COMPARISONS) &&
            !starts_with(name, "__sanitizer"))
            return true;
    return false;
}

/* To compare the bytes takes longer for a longer pattern, be it before the hashes or after. */
static bool seems_to_trust(Hunter *h)
{
    const Claims *claims = &h->prober.setup.claims;
    size_t m = smaller(LONG_PATTERN, smaller(claims->max_pattern, claims->max_text / 2));
    Lengths sites = m >= FEW_WINDOWS ? find_sites(h, m) : (Lengths){0};
    EACH (const size_t, site, &sites) {
        Work shorter;
        Work longer;
        if (measure_work(h, *site, m / 8, &shorter) && measure_work(h, *site, m, &longer) &&
            longer.rest <= shorter.rest + 1 && longer.scan < 3 * shorter.scan)
            return !compares_out_of_sight(&h->prober.program);
    }
    return false;
}

static void hunt(Hunter *h, const Sizes *sizes)
{
    static const size_t lengths[] = {12, 6, 40, 300};
    const Claims *claims = &h->prober.setup.claims;
    h->least_n = 0;
    if (seems_to_trust(h)) {
        h->is_trusted = true;
        h->pairs_left = by_effort(h->generator, MANY_PAIRS / 16, MANY_PAIRS, 16UL * MANY_PAIRS);
    }
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        try_length(h, lengths[i], 0);
    if (h->is_trusted)
        try_length(h, ALIKE_PATTERN, 0);
    /* A longer pattern has more ways to collide. */
    for (size_t i = 0; i < smaller(sizes->classes.count, MOST_CLASSES); i++) {
        const SizeClass *class = &sizes->classes.list[i];
        size_t m = smaller(class->most, class->least + FEW_WINDOWS);
        size_t n = longest_step(class);
        bool is_tried = n <= m + FEW_WINDOWS && class->least <= 40 && class->most >= 40;
        if (!is_tried && n <= LONGEST_TEXT)
            try_length(h, m, smaller(n + m, claims->max_text));
    }
}

bool offer_collisions(Generator *g, const Setup *setup, const Sizes *sizes)
{
    Question question = shape_question(setup->claims.shape);
    Hunter h = {g, .dice.random = draw(&g->builder, UINT32_MAX),
                .windows_left =
                    by_effort(g, MOST_WINDOWS / 8, 3UL * MOST_WINDOWS, 16UL * MOST_WINDOWS)};
    if (!prober_open(&h.prober, setup, question, 64.0 * (double)h.windows_left)) {
        hunt(&h, sizes);
        h.is_backward = true;
        if (question == LAST && !h.has_hash)
            hunt(&h, sizes);
    }
    prober_close(&h.prober);
    buffer_free(&h.pattern);
    buffer_free(&h.texts);
    buffer_free(&h.singles);
    return h.is_trusted;
}
