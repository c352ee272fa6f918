#include "fuzz/stages/generator.h"

#include "oracle/arena.h"
#include "oracle/terms.h"

#include <string.h>

static const Stage stages[] = {
    {"huge", "lengths past 2^31 and 2^32", generate_huge, NEEDS_ADDRESS_SPACE},
    {"contract", "every start, bound, letter and case", generate_contract, NEEDS_A_CONTRACT},
    {"guards", "read-only, between unreadable pages", generate_guards, NEEDS_OUR_MEMORY},
    {"bait", "outside bytes that would complete a match", generate_bait, NEEDS_OUR_MEMORY},
    {"shared", "the pattern in the text's own memory", generate_shared, NEEDS_OUR_MEMORY},
    {"bytes", "every byte value, and bytes one bit apart", generate_bytes, NEEDS_NOTHING},
    {"repeats", "new bytes at one address; a dirty stack", generate_repeats, NEEDS_ONE_PROCESS},
    {"splits", "every split; empty and one-byte chunks", generate_splits, NEEDS_A_STREAM},
    {"near-misses", "a flaw at every place; hash collisions", generate_near_misses, NEEDS_NOTHING},
    {"alignment", "64 alignments; arguments across pages", generate_alignment, NEEDS_OUR_MEMORY},
    {"round-sizes", "both sides of powers of two and of ten", generate_round_sizes, NEEDS_NOTHING},
    {"exhaustive", "every small pair over 2 and 3 letters", generate_exhaustive, NEEDS_NOTHING},
    {"structured", "periodic patterns in spliced texts", generate_structured, NEEDS_NOTHING},
    {"offsets", "a lone match at each offset; false starts", generate_offsets, NEEDS_NOTHING},
    {"lengths", "every m and n into the thousands", generate_lengths, NEEDS_NOTHING},
    {"constants", "sizes around the numbers in its code", generate_constants, NEEDS_CODE},
    {"literals", "its strings and words as patterns", generate_literals, NEEDS_CODE},
    {"allocations", "one allocation fails in each call", generate_allocations, NEEDS_ALLOCATIONS},
    {"threads", "two searches at once", generate_threads, NEEDS_THREADS},
    {"megabytes", "patterns and texts of megabytes", generate_megabytes, NEEDS_NOTHING},
    {"gigabytes", "offsets and counts past 2^31 and 2^32", generate_gigabytes, NEEDS_WHOLE_RUNS},
};

const Stage *stage_at(size_t index)
{
    return index < COUNT_OF(stages) ? &stages[index] : NULL;
}

const char *stage_obstacle(const Stage *stage, const Claims *claims, bool streams, bool deep)
{
    Needs needs = stage->needs;
    bool huge = needs == NEEDS_WHOLE_RUNS || needs == NEEDS_ADDRESS_SPACE;
    if (needs == NEEDS_A_STREAM && !streams)
        return "not a stream";
    if (needs == NEEDS_A_CONTRACT && !(claims->contract & DEFINING))
        return "it has the plain contract";
    if (needs == NEEDS_THREADS && !(claims->contract & THREADS))
        return "it waits for --threads";
    if (huge && !arena_has_room_for_gigabytes(unit_size(claims->contract)))
        return "ulimit -v leaves no room for gigabytes";
    if (needs == NEEDS_WHOLE_RUNS && !deep)
        return "scans past 2^31 and 2^32 wait for --deep";
    return NULL;
}

void stage_run(const Stage *stage, Generator *g, uint64_t seed)
{
    g->builder =
        (CaseBuilder){.without_nul = g->claims.text_terminated || (g->claims.contract & BOUNDED),
                      .random = fingerprint(stage->name, strlen(stage->name)) ^ seed};
    g->dressed = 0;
    stage->generate(g);
    g->shares_memory = false;
    builder_free(&g->builder);
}

size_t by_effort(const Generator *g, size_t brief, size_t normal, size_t deep)
{
    return g->effort == BRIEF ? brief : g->effort == NORMAL ? normal : deep;
}

/* Its generator counts on all five being different. */
static bool has_both_cases(const CaseBuilder *b)
{
    bool both = false;
    for (size_t i = 0; i < LETTERS; i++)
        both = both || (is_letter(b->letters[i]) &&
                        (b->foreign == (b->letters[i] ^ CASE_BIT) ||
                         memchr(b->letters, b->letters[i] ^ CASE_BIT, LETTERS)));
    return both;
}

bool begin_case(Generator *g)
{
    CaseBuilder *b = &g->builder;
    buffer_cut(&b->pattern, 0);
    buffer_cut(&b->text, 0);
    draw_letters(b);
    if ((g->claims.contract & IGNORE_CASE) && (has_both_cases(b) || one_in(b, 2)))
        use_plain_letters(b);
    draw_placement(b);
    return !g->stopped;
}

bool begin_with_pattern(Generator *g, Family family, size_t m)
{
    if (!begin_case(g))
        return false;
    if (family == WORD_FAMILIES)
        draw_pattern(&g->builder, m);
    else
        add_word(&g->builder, &g->builder.pattern, family, m);
    return true;
}

Case dressed(Generator *g, Case c)
{
    uint64_t seed = g->builder.random ^ ++g->dressed << 20;
    c = dress(&g->builder, &g->claims, &g->learned, c, seed);
    return g->shares_memory ? with_shared_memory(&g->builder, &g->claims, c, ~seed) : c;
}

void hand_on_as_it_is(Generator *g, Case c)
{
    c = fitted(&g->builder, &g->claims, c, 0);
    if (claims_adopt(&g->claims, &c))
        g->take(g, &c);
}

/* Dressing shortens nothing, but that a bound may cut the text. */
static bool stays_unclaimed(const Claims *claims, const Case *c)
{
    size_t m = bytes_length(&c->pattern);
    return m < claims->min_pattern || m > claims->max_pattern ||
           (bytes_length(&c->text) > claims->max_text && !(claims->contract & BOUNDED));
}

void hand_on(Generator *g, Case c)
{
    /* One that will only be counted keeps its number, so that the others are dressed as ever. */
    if (stays_unclaimed(&g->claims, &c))
        g->dressed++;
    else
        c = dressed(g, c);
    g->take(g, &c);
}

void offer_case(Generator *g, Case c)
{
    /* A search for the last match may run from either end, so it gets every case both ways. */
    Shape shape = g->claims.shape;
    bool both_ways = shape_question(shape) == LAST;
    bool mirrored = both_ways || (shape == SHAPE_BUILT_IN && one_in(&g->builder, 2));
    g->offered_bytes += (c.pattern.size + c.text.size) * (both_ways ? 2 : 1);
    if (!g->stopped && (both_ways || !mirrored))
        hand_on(g, c);
    if (!g->stopped && mirrored) {
        case_mirror(&c);
        hand_on(g, c);
        case_mirror(&c);
    }
}

void offer(Generator *g)
{
    CaseBuilder *b = &g->builder;
    bool streams = g->claims.shape == SHAPE_STREAM || g->claims.shape == SHAPE_BUILT_IN;
    bool cut_here = streams && !b->placement.chunk_count && !one_in(b, 4);
    if (cut_here)
        draw_chunks(b);
    offer_case(g, builder_case(b));
    if (cut_here)
        b->placement.chunk_count = 0;
}
