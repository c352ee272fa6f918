/* How much work `fast` does, which no answer shows. Its loop is compiled here once more, on vectors of
 * 32 bytes that any CPU can run and that count their uses. */
#include "fuzz/builder.h"
#include "tests/unit.h"

#include <stdlib.h>

#undef NONE
#include "impl/fast.h"

#pragma GCC diagnostic ignored "-Wpsabi" /* No vector is passed to another file. */
#define TARGET
typedef uint64_t Vector __attribute__((vector_size(32)));
typedef uint64_t Lanes;

static size_t probed, compared; /* vectors */

#define splat(byte) (probed += (byte) != 0, (Vector){0} + (byte)*UINT64_C(0x0101010101010101))
#define same(a, b) zero_bytes((Vector[]){(a) ^ (b)})
#define bits(lanes) (lanes)

static bool loads_parts;
#define LOADS_PARTS loads_parts

__attribute__((no_sanitize("address", "undefined"))) static Lanes zero_bytes(const Vector *v)
{
    Lanes lanes = 0;
    for (const u8 *byte = (const u8 *)(v + 1); byte > (const u8 *)v;)
        lanes = 2 * lanes + !*--byte;
    compared++;
    return lanes;
}

#include "impl/fast_loop.h"

typedef struct {
    double probed, compared; /* for each vector of the text */
} Work;

static void tally(void *count, uint64_t offset)
{
    (void)offset;
    ++*(size_t *)count;
}

/* The most that it takes to go through a text without a match, forward or in the mirror image. */
static Work work_of(CaseBuilder *b)
{
    Case c = builder_case(b);
    kmpcheck_pattern pattern = {.bytes = c.pattern.data, .m = c.pattern.size};
    size_t most_probed = 0, most_compared = 0;
    for (int turn = 0; turn < 2; turn++) {
        probed = compared = 0;
        assert_int_equal((turn ? last : first)(&pattern, c.text.data, c.text.size), NONE);
        most_probed = larger(most_probed, probed);
        most_compared = larger(most_compared, compared);
        case_mirror(&c);
    }
    double vectors = (double)c.text.size / WIDTH;
    builder_free(b);
    return (Work){(double)most_probed / vectors, (double)most_compared / vectors};
}

static void add_drawn(CaseBuilder *b, Buffer *out, const char *letters, size_t length)
{
    uint8_t *bytes = buffer_extend(out, length);
    for (size_t i = 0, size = strlen(letters); i < length; i++)
        bytes[i] = (uint8_t)letters[draw(b, size)];
}

/* All four questions, with or without a table. Returns how many matches there are. */
static size_t check_answers(const CaseBuilder *b, void *table)
{
    const u8 *p = b->pattern.data, *t = b->text.data;
    size_t m = b->pattern.size, n = b->text.size;
    size_t matches = 0, earliest = NONE, latest = NONE, told = 0;
    for (size_t at = 0; at + m <= n; at++)
        if (t[at] == *p && memcmp(t + at, p, m) == 0)
            matches++, earliest = least(earliest, at), latest = at;
    if (table)
        kmpcheck_plans(p, m, table);
    kmpcheck_pattern pattern = {.bytes = p, .m = m, .table = table};
    all(&pattern, t, n, tally, &told);
    assert_int_equal(told, matches);
    assert_int_equal(count(&pattern, t, n), matches);
    assert_int_equal(first(&pattern, t, n), earliest);
    assert_int_equal(last(&pattern, t, n), latest);
    return matches;
}

TEST(a_flaw_is_seen_at_every_place_among_many_candidates)
{
    CaseBuilder b = {.random = 1};
    use_plain_letters(&b);
    for (size_t m = 1; m <= 70; m++) {
        buffer_cut(&b.pattern, 0);
        buffer_cut(&b.text, 0);
        add_drawn(&b, &b.pattern, "acgt", m);
        for (size_t place = 0; place < 2 * m + 80; place++) {
            if (place % 40 == 39)
                add_slice(&b, 0, m);
            add_near_miss(&b, place % m);
        }
        check_answers(&b, NULL);
        loads_parts = true;
        check_answers(&b, NULL);
        loads_parts = false;
    }
    builder_free(&b);
}

/* Each side has a block of its own, so that ASan sees a read past it. */
TEST(the_first_mismatch_is_found_in_every_range_of_a_short_string)
{
    CaseBuilder b = {.random = 10};
    for (size_t round = 0; round < 40000; round++) {
        bool backward = round % 2;
        loads_parts = round / 2 % 2;
        size_t size = 1 + draw(&b, WIDTH + 2), from = draw(&b, size + 1), to = draw(&b, size + 1);
        u8 *zeros = calloc(size, 1), *flawed = calloc(size, 1);
        assert_true(zeros && flawed);
        size_t expected = to;
        for (size_t flaws = draw(&b, 4); flaws; flaws--) {
            size_t k = draw(&b, size);
            flawed[backward ? size - 1 - k : k] = 1;
            expected = k >= from ? least(k, expected) : expected;
        }
        size_t found = mismatch(zeros, flawed, size, from, to, backward);
        assert_in_range(found, expected, expected < to ? expected : size);
        free(zeros), free(flawed);
    }
    loads_parts = false;
}

TEST(a_load_of_part_of_a_vector_serves_a_short_pattern_in_one_comparison)
{
    static const u8 text[WIDTH - 1];
    loads_parts = true;
    compared = 0;
    assert_int_equal(compare(text, text, sizeof text), sizeof text);
    assert_int_equal(mismatch(text, text, sizeof text, 0, sizeof text, false), sizeof text);
    assert_int_equal(compared, 2);
    loads_parts = false;
}

/* The sieve takes over 32 KiB into a search for one match, so the matches keep away from the ends. */
TEST(a_sieve_loses_no_match_and_adds_none)
{
    CaseBuilder b = {.random = 5};
    use_plain_letters(&b);
    for (size_t m = 2; m < 24; m += m / 2) {
        buffer_cut(&b.pattern, 0);
        buffer_cut(&b.text, 0);
        add_drawn(&b, &b.pattern, "WXYZ", m);
        add_drawn(&b, &b.text, "xyz", 34 * KIB + draw(&b, 9 * KIB));
        for (size_t k = 0; k < 200; k++) {
            add_slice(&b, 0, m);
            add_drawn(&b, &b.text, "xyz", draw(&b, 200));
            add_near_miss(&b, k % m);
            add_drawn(&b, &b.text, "xyz", draw(&b, 600));
        }
        add_drawn(&b, &b.text, "xyz", 34 * KIB + draw(&b, 9 * KIB));
        assert_true(check_answers(&b, NULL) >= 200);
    }
    builder_free(&b);
}

/* Matches lie alone in their spans, at every place in one. Stretches start in the first or the second
 * block after a match. */
TEST(a_sifted_stretch_holds_just_the_matches_within_it)
{
    enum { GAP = 2 * SPAN * BLOCK + 1, M = 5 };
    static u8 text[256 * GAP + M];
    for (size_t at = 0; at + M <= sizeof text; at += GAP)
        memcpy(text + at, "match", M);
    Filter f = filter(text, sizeof text, text, M);
    f.probes = SIEVE;
    for (size_t k = 0; k < 16; k++) {
        bool backward = k % 2;
        size_t expected = (1 + k / 2 * 21) * GAP, from = expected + 1 + k / 8 * BLOCK;
        Stretch s = {0};
        size_t to = filter_stretch(&f, from, REACH, &s, backward);
        assert_true(to > from + (size_t)SIFTED * BLOCK);
        for (uint64_t slots = s.occupied; slots; slots &= slots - 1)
            for (Block b = s.blocks[nearest(slots, false)]; b.mask; b.mask &= b.mask - 1)
                assert_int_equal(b.at + nearest(b.mask, false),
                                 turn(expected += GAP, 1, f.starts, backward));
        assert_true(expected < to && to <= expected + GAP);
    }
}

TEST(a_match_is_found_at_every_distance_behind_foreign_bytes)
{
    CaseBuilder b = {.random = 6};
    Plan table[2];
    add_drawn(&b, &b.pattern, "acgt", BLOCK);
    for (size_t gap = 0; gap < 400; gap++) {
        buffer_cut(&b.text, 0);
        buffer_fill(&b.text, 'x', gap);
        assert_int_equal(check_answers(&b, table), 0);
        add_slice(&b, 0, BLOCK);
        buffer_fill(&b.text, 'x', gap);
        assert_int_equal(check_answers(&b, table), 1);
    }
    builder_free(&b);
}

TEST(a_long_prepared_pattern_passes_foreign_bytes_unfiltered)
{
    CaseBuilder b = {.random = 7};
    Plan table[2];
    add_drawn(&b, &b.pattern, "acgt", BLOCK);
    buffer_fill(&b.text, 'x', 256 * KIB);
    compared = 0;
    assert_int_equal(check_answers(&b, table), 0);
    assert_in_range(compared, 0, 16);
    builder_free(&b);
}

/* Most windows pass any probes, and agree for long. */
TEST(the_work_for_a_byte_does_not_grow_with_the_pattern)
{
    for (size_t m = 64; m <= 16384; m *= 16) {
        CaseBuilder b = {.random = m};
        buffer_fill(&b.pattern, 'a', m);
        while (b.text.size < 256 * KIB) {
            buffer_fill(&b.text, 'a', m / 2 + draw(&b, m / 2));
            buffer_fill(&b.text, 'b', 1);
        }
        assert_true(work_of(&b).compared < 2.5);
    }
}

TEST(two_rare_bytes_become_the_only_probes)
{
    CaseBuilder b = {.random = 2};
    add_drawn(&b, &b.pattern, "acgt", 46);
    add_drawn(&b, &b.text, "acgt", 256 * KIB);
    b.pattern.data[12] = 'X';
    b.pattern.data[27] = 'Y';
    for (size_t i = 0; i < b.text.size / 50; i++)
        b.text.data[draw(&b, b.text.size)] = i % 2 ? 'X' : 'Y';
    Work work = work_of(&b);
    assert_true(work.probed < 2.8 && work.compared < 1.15);
}

/* Puts X, a letter and Y once in about every 100 bytes of a part of the text. */
static void add_couples(CaseBuilder *b, size_t from, size_t to)
{
    for (size_t at = from; at + 3 <= to; at += 3 + draw(b, 200))
        b->text.data[at] = 'X', b->text.data[at + 2] = 'Y';
}

TEST(rare_bytes_that_go_together_make_no_sieve)
{
    CaseBuilder b = {.random = 8};
    buffer_print(&b.pattern, "XaYaaaZa");
    add_drawn(&b, &b.text, "abcdefghijklmnopqrstaaaaZ", 256 * KIB);
    add_couples(&b, 0, b.text.size);
    assert_true(work_of(&b).probed < 2.8);
}

TEST(a_sieve_of_neighbours_must_let_none_of_the_sample_through)
{
    static u8 text[2 * SURVEY_PAYS];
    const char *patterns[] = {"XYaa", "YXaa", "XaYa", "YaXa"};
    for (size_t k = 0; k < COUNT_OF(patterns); k++) {
        memset(text, 'a', sizeof text);
        memcpy(text, patterns[k], 4);
        text[9] = 'Y';
        Filter f = filter(text, sizeof text, (const u8 *)patterns[k], 4);
        survey(&f, 0);
        assert_int_equal(f.probes, SIEVE);
        assert_int_equal(f.p[f.probe[0]], 'X');
        assert_int_equal(f.p[f.probe[1]], k < 2 ? 'a' : 'Y');
    }
}

TEST(a_sieve_that_comes_to_leak_is_replaced)
{
    CaseBuilder b = {.random = 9};
    buffer_print(&b.pattern, "XaYaaaZa");
    add_drawn(&b, &b.text, "abcdefghijklmnopqrstaaaaZ", 512 * KIB);
    add_couples(&b, 68 * KIB, b.text.size - 68 * KIB);
    assert_true(work_of(&b).probed < 3.1);
}

TEST(long_stretches_are_aligned_wherever_the_text_starts)
{
    static const u8 text[64 * KIB];
    Stretch stretch = {0};
    for (size_t k = 0; k / 2 < BLOCK; k++) {
        bool backward = k % 2;
        Filter f = filter(text + k / 2, sizeof text - BLOCK, (const u8 *)"absent", 6);
        size_t i = filter_stretch(&f, 0, REACH, &stretch, backward);
        assert_int_equal(i, BLOCK);
        i = filter_stretch(&f, i, KIB, &stretch, backward);
        assert_int_equal((uintptr_t)(f.t + turn(i, BLOCK, f.starts, backward)) % BLOCK, 0);
    }
}

TEST(a_gap_is_passed_in_aligned_spans_until_one_holds_the_byte)
{
    static u8 text[4 * KIB];
    const size_t middle = sizeof text / 2, span = (size_t)SPAN * BLOCK;
    text[middle] = 'x';
    Filter f = filter(text, sizeof text, text + middle, 1);
    for (size_t k = 0; k / 2 < span; k++) {
        bool backward = k % 2;
        size_t i = past_gap(f, k / 2, backward), match = turn(middle, 1, f.starts, backward);
        assert_in_range(match, i, i + span - 1);
        assert_int_equal((uintptr_t)(text + turn(i, BLOCK, f.starts, backward)) % BLOCK, 0);
    }
}

/* The filter takes up where the gap ends, and needs a window to do so. */
TEST(a_gap_ends_before_the_text_does)
{
    static const u8 text[KIB];
    for (size_t n = 1; n <= sizeof text; n++) {
        size_t left = n - past_gap(filter(text, n, (const u8 *)"x", 1), 0, false);
        assert_in_range(left, 1, (size_t)SPAN * BLOCK);
    }
}

TEST(four_letters_take_more_probes)
{
    CaseBuilder b = {.random = 3};
    add_drawn(&b, &b.pattern, "acgt", 40);
    add_drawn(&b, &b.text, "acgt", 256 * KIB);
    assert_true(work_of(&b).compared < 1.25);
}

TEST(the_byte_at_which_candidates_fail_becomes_a_probe)
{
    CaseBuilder b = {0};
    for (size_t i = 0; i < 128 * KIB; i++)
        buffer_add(&b.text, "ab", 2);
    buffer_add(&b.pattern, b.text.data, 1000);
    b.pattern.data[334] = 'b';
    Work work = work_of(&b);
    assert_true(work.probed < 3.5 && work.compared < 1.3);
}

TEST(a_match_teaches_nothing)
{
    CaseBuilder b = {.random = 4};
    buffer_print(&b.pattern, "match");
    for (int i = 0; i < 4000; i++) {
        add_slice(&b, 0, 5);
        add_drawn(&b, &b.text, "xyz", draw(&b, 100));
    }
    probed = 0;
    assert_int_equal(
        count(&(kmpcheck_pattern){.bytes = b.pattern.data, .m = 5}, b.text.data, b.text.size),
        4000);
    assert_in_range(probed, 1, 7 * b.text.size / WIDTH / 2);
    builder_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flaw_is_seen_at_every_place_among_many_candidates),
        cmocka_unit_test(the_first_mismatch_is_found_in_every_range_of_a_short_string),
        cmocka_unit_test(a_load_of_part_of_a_vector_serves_a_short_pattern_in_one_comparison),
        cmocka_unit_test(a_sieve_loses_no_match_and_adds_none),
        cmocka_unit_test(a_sifted_stretch_holds_just_the_matches_within_it),
        cmocka_unit_test(a_match_is_found_at_every_distance_behind_foreign_bytes),
        cmocka_unit_test(a_long_prepared_pattern_passes_foreign_bytes_unfiltered),
        cmocka_unit_test(the_work_for_a_byte_does_not_grow_with_the_pattern),
        cmocka_unit_test(two_rare_bytes_become_the_only_probes),
        cmocka_unit_test(rare_bytes_that_go_together_make_no_sieve),
        cmocka_unit_test(a_sieve_of_neighbours_must_let_none_of_the_sample_through),
        cmocka_unit_test(a_sieve_that_comes_to_leak_is_replaced),
        cmocka_unit_test(long_stretches_are_aligned_wherever_the_text_starts),
        cmocka_unit_test(a_gap_is_passed_in_aligned_spans_until_one_holds_the_byte),
        cmocka_unit_test(a_gap_ends_before_the_text_does),
        cmocka_unit_test(four_letters_take_more_probes),
        cmocka_unit_test(the_byte_at_which_candidates_fail_becomes_a_probe),
        cmocka_unit_test(a_match_teaches_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
