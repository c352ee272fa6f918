/* docs/fuzz-inputs.md has the layout. Inputs saved by any release must keep their meaning.
 *
 * Steps have one size and a seed each, so that a mutation changes one and leaves the others. */
#include "fuzz/inputs/recipe.h"

#include "fuzz/inputs/scenery.h"

#include <string.h>

enum { MOST_STEPS = 32, MOST_BITS = 21 };
enum { MOST_FALSE_STARTS = 1 << 20 }; /* in bytes that match */
enum { FLAGS = 1, LETTER_SEED = 2, PLACEMENT_SEED = 4, CHUNK_SEED = 6 };
enum { MIRRORED = 1, WITHOUT_NUL = 2 };

/* Each half of a step's first two bytes picks from a list. Repeats in a list are its weights. */
typedef struct {
    unsigned kind, measure, target, gap;
    size_t length, place;
    bool from_end;
} RecipeStep;

enum { CALL_AGAIN = 14, NEW_PATTERN = 15 };

static const Filler fillers[CALL_AGAIN] = {
    FILL_FOREIGN, FILL_FOREIGN,   FILL_LETTER,     FILL_PERIODS, FILL_PERIODS,
    FILL_WORD,    FILL_SAME_MISS, FILL_ANY_MISSES, FILL_MATCHES, FILL_BURSTS,
    FILL_BURSTS,  FILL_MIXED,     FILL_SPLICES,    FILL_SPLICES};

static const Target targets[16] = {
    A_MATCH, A_MATCH, NO_TARGET, NO_TARGET, ONE_FLAW,  ONE_FLAW, A_PREFIX, A_SUFFIX,
    A_MATCH, A_MATCH, A_MATCH,   A_MATCH,   TWO_FLAWS, ONE_FLAW, A_PREFIX, SWAPPED_LETTERS};

static const size_t gaps[8] = {0, 0, 0, 2, 16, 100, 700, 5000};

static size_t two_bytes(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

/* A scale and three bytes of value. Scale 31 takes the value as it is, below 2^21. */
static size_t read_size(const uint8_t *bytes)
{
    size_t bits = (bytes[0] & 31U) * (MOST_BITS + 1) / 32;
    size_t style = bytes[0] >> 5;
    size_t value = (size_t)bytes[1] << 16 | two_bytes(bytes + 2);
    size_t size = value % ((size_t)1 << (style < 6 ? bits : bits / 3));
    if (style < 3 || style > 5)
        return size;
    size_t round = (size_t)1 << bits;
    if (style == 5) {
        size_t ten = 1;
        while (10 * ten <= size)
            ten *= 10;
        round = size - size % ten;
    }
    size_t away = bytes[1] & 128 ? bytes[3] / 2 % 2 : bytes[3] / 2;
    return bytes[3] % 2 ? round - smaller(away, round) : round + away;
}

/* Seeds the builder too. A step that is cut short ends in zeros. */
static RecipeStep take_step(Recipe *r)
{
    uint8_t bytes[RECIPE_STEP] = {0};
    size_t size = smaller(r->steps.size, sizeof bytes);
    memcpy(bytes, r->steps.data, size);
    r->steps = bytes_of(r->steps.data + size, r->steps.size - size);
    r->builder->random = two_bytes(bytes + 10);
    return (RecipeStep){.kind = bytes[0] % 16,
                        .measure = bytes[0] / 16,
                        .target = bytes[1] % 16,
                        .from_end = bytes[1] / 16 % 2,
                        .gap = bytes[1] / 32,
                        .length = read_size(bytes + 2),
                        .place = read_size(bytes + 6)};
}

/* An offset in that many bytes; 0 if there are none. */
static size_t place_in(const RecipeStep *step, size_t size)
{
    size_t at = size ? step->place % size : 0;
    return step->from_end && size ? size - 1 - at : at;
}

static void set_pattern(Recipe *r, const RecipeStep *step, size_t m)
{
    CaseBuilder *b = r->builder;
    buffer_cut(&b->pattern, 0);
    r->period = add_pattern(b, step->measure, m);
    if (m && step->target % 4)
        add_flaw(b, &b->pattern.data[place_in(step, m)]);
}

/* How many bytes of filler the step asks for. */
static size_t filler_length(const Recipe *r, const RecipeStep *step, size_t at)
{
    size_t m = r->builder->pattern.size;
    size_t n = r->builder->text.size;
    size_t length = step->length;
    switch (step->measure / 2) {
    case 3: /* up to that offset */
        return length - smaller(length, n);
    case 4: /* so that a whole target ends there */
        return length - smaller(length, n + m);
    case 5: /* so that the target's place lies there */
        return length - smaller(length, n + at);
    case 6: /* about one to four windows */
        return larger((1 + length / 3 % 4) * m + length % 3, 1) - 1;
    case 7: /* whole periods */
        return length - length % r->period;
    default:
        return length;
    }
}

static bool extend_text(Recipe *r, const RecipeStep *step, size_t room)
{
    CaseBuilder *b = r->builder;
    size_t m = b->pattern.size;
    size_t at = place_in(step, m);
    size_t length = filler_length(r, step, at);
    /* A naive search could not get through many periods before a long pattern, but a few matter. */
    bool continues = fillers[step->kind] == FILL_PERIODS ||
                     (fillers[step->kind] == FILL_LETTER && r->period == 1);
    if (continues && (uint64_t)(length / r->period) * m > MOST_FALSE_STARTS)
        length = (1 + length % 3) * r->period;
    Target target = targets[step->target];
    if (m + b->text.size + length + (target == NO_TARGET ? 0 : m) > room)
        return false;
    add_filler(b, fillers[step->kind], length, r->period, gaps[step->gap]);
    add_target(b, target, at);
    return true;
}

/* Lengths stay, and with them the addresses, so that what was remembered still seems to fit. */
static void change_a_little(Recipe *r, const RecipeStep *step)
{
    CaseBuilder *b = r->builder;
    size_t m = b->pattern.size;
    size_t n = b->text.size;
    if (step->gap % 4 == 1 && m)
        add_flaw(b, &b->pattern.data[place_in(step, m)]);
    else if (step->gap % 4 == 2)
        set_pattern(r, step, m);
    if (step->gap < 4 && m && m <= n)
        memcpy(b->text.data + step->length % (n - m + 1), b->pattern.data, m);
    else if (step->gap == 4 && n)
        add_flaw(b, &b->text.data[step->length % n]);
    else if (step->gap > 4)
        buffer_cut(&b->text, 0);
}

Recipe recipe_open(const uint8_t *data, size_t size, CaseBuilder *b)
{
    Recipe r = {.builder = b};
    if (size <= RECIPE_HEADER)
        return r;
    memcpy(r.header, data, RECIPE_HEADER);
    r.steps = bytes_of(data + RECIPE_HEADER,
                       smaller(size - RECIPE_HEADER, (size_t)MOST_STEPS * RECIPE_STEP));
    b->script.size = 0;
    b->without_nul = r.header[FLAGS] & WITHOUT_NUL;
    use_plain_letters(b);
    if ((b->random = two_bytes(r.header + LETTER_SEED)))
        draw_letters(b);
    b->placement = (Placement){0};
    if ((b->random = two_bytes(r.header + PLACEMENT_SEED)))
        draw_placement(b);
    return r;
}

static bool build_call(Recipe *r, size_t room)
{
    CaseBuilder *b = r->builder;
    RecipeStep step = take_step(r);
    if (r->calls++ && step.kind == CALL_AGAIN) {
        if (b->pattern.size + b->text.size > room)
            return false;
        change_a_little(r, &step);
    } else {
        if (step.length > room)
            return false;
        buffer_cut(&b->text, 0);
        set_pattern(r, &step, step.length);
    }
    while (r->steps.size && r->steps.data[0] % 16 < CALL_AGAIN) {
        step = take_step(r);
        if (!extend_text(r, &step, room))
            return false;
    }
    return true;
}

bool recipe_next(Recipe *r, size_t room, Case *c)
{
    CaseBuilder *b = r->builder;
    bool mirrored = r->header[FLAGS] & MIRRORED;
    if (r->steps.size == 0)
        return false;
    /* The last call was mirrored in place. */
    if (mirrored && r->calls) {
        *c = builder_case(b);
        case_mirror(c);
    }
    if (!build_call(r, room)) {
        r->steps.size = 0;
        return false;
    }
    if ((b->random = two_bytes(r->header + CHUNK_SEED)))
        draw_chunks(b);
    *c = builder_case(b);
    if (mirrored)
        case_mirror(c);
    return true;
}

/* Its length has the scale that takes a value as it is. */
static void write_step(Buffer *out, uint8_t kind, uint8_t target, size_t length)
{
    uint8_t step[RECIPE_STEP] = {
        kind, target, 31, (uint8_t)(length >> 16), (uint8_t)(length >> 8), (uint8_t)length};
    buffer_add(out, step, sizeof step);
}

bool write_recipe(Buffer *out, size_t m, size_t offset, size_t n, bool is_crowded, bool is_mirrored)
{
    enum { FOREIGN = 0, NEAR_MISSES = 6, THEN_A_MATCH = 0, THEN_NOTHING = 2 };
    if (n >> MOST_BITS)
        return false;
    uint8_t header[RECIPE_HEADER] = {[FLAGS] = is_mirrored ? WITHOUT_NUL | MIRRORED : WITHOUT_NUL};
    buffer_add(out, header, sizeof header);
    write_step(out, NEW_PATTERN, 0, m);
    write_step(out, is_crowded ? NEAR_MISSES : FOREIGN, THEN_A_MATCH, offset);
    write_step(out, FOREIGN, THEN_NOTHING, n - offset - m);
    return true;
}
