/* What a fuzz engine's bytes mean, and how much of that a harness takes on. */
#include "fuzz/harnesses/pace.h"
#include "fuzz/inputs/decode.h"
#include "fuzz/inputs/input.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* Steps as docs/fuzz-inputs.md lays them out, with sizes taken as they are. */
#define EXACTLY(size) 31, (size) >> 16, (size) >> 8 & 255, (size)&255
#define STEP(first, second, a, b) first, second, EXACTLY(a), EXACTLY(b), 0, 1
#define PLAIN_HEADER 1, 0, 0, 0, 0, 0, 0, 0
enum { WIDE_PATTERN = 0x0f, RUN_PATTERN = 0x9f, FOREIGN = 0x00, SAME_MISS = 0x06, AGAIN = 0x0e };
enum { THEN_A_MATCH = 0, THEN_NOTHING = 2, THEN_A_FLAW = 4 };

static CaseBuilder builder;

static FuzzInput recipe_of(const uint8_t *data, size_t size, size_t allowance)
{
    return input_begin(RECIPE_FORMAT, bytes_of(data, size), &builder, allowance);
}

static Case only_call(const uint8_t *data, size_t size)
{
    FuzzInput input = recipe_of(data, size, SIZE_MAX);
    Case c;
    assert_true(input_next_call(&input, &c));
    assert_false(input_next_call(&input, &(Case){0}));
    return c;
}

static size_t flaws_at(const Case *c, size_t start)
{
    size_t flaws = 0;
    for (size_t j = 0; j < c->pattern.size; j++)
        flaws += c->text.data[start + j] != c->pattern.data[j];
    return flaws;
}

static void fill_at_random(uint8_t *bytes, size_t size, uint32_t *random)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)((*random = *random * 1664525 + 1013904223) >> 24);
}

TEST(a_raw_input_is_a_pattern_and_a_text)
{
    Case c;
    assert_false(decode_case((const uint8_t *)"\0\0\0", 3, &builder, &c));
    assert_true(decode_case((const uint8_t *)"\0\0\0\4anasbananas", 15, &builder, &c));
    assert_true(bytes_equal(&c.pattern, (Bytes[]){LITERAL("anas")}));
    assert_true(bytes_equal(&c.text, (Bytes[]){LITERAL("bananas")}));
    assert_true(placement_is_default(&c.placement));
}

/* If this fails, inputs that users have saved now mean other cases. Do not change the number. */
TEST(fuzz_inputs_keep_their_released_meaning)
{
    uint64_t digest = 0;
    uint32_t random = 1;
    for (size_t round = 0; round < 20000; round++) {
        uint8_t input[64];
        fill_at_random(input, sizeof input, &random);
        Case c;
        assert_true(decode_case(input, 4 + round % 61, &builder, &c));
        digest = digest_of(digest, &c);
    }
    assert_int_equal(digest, 0xea48330dd6d497bfU);
}

/* The same holds for this number, on which the seeds depend too. */
TEST(recipes_keep_their_meaning)
{
    uint64_t digest = 0;
    uint32_t random = 1;
    size_t calls = 0;
    for (size_t round = 0; round < 5000; round++) {
        uint8_t data[RECIPE_HEADER + 6 * RECIPE_STEP];
        fill_at_random(data, sizeof data, &random);
        FuzzInput input = recipe_of(data, round % sizeof data, round % 20 ? 16 * KIB : SIZE_MAX);
        for (Case c; input_next_call(&input, &c); calls++)
            digest = digest_of(digest, &c);
    }
    assert_true(calls > 3000);
    assert_int_equal(digest, 0x685ef5759bad88a3U);
}

TEST(a_recipe_puts_a_flaw_and_a_match_at_any_offset_past_17_bits)
{
    enum { M = 140001, BEFORE = 150003, FLAW = 131073, BETWEEN = 77 };
    const uint8_t data[] = {PLAIN_HEADER, STEP(WIDE_PATTERN, 0, M, 0),
                            STEP(FOREIGN, THEN_A_FLAW, BEFORE, FLAW),
                            STEP(FOREIGN, THEN_A_MATCH, BETWEEN, 0)};
    Case c = only_call(data, sizeof data);
    assert_int_equal(c.pattern.size, M);
    assert_int_equal(c.text.size, BEFORE + M + BETWEEN + M);
    assert_int_equal(flaws_at(&c, BEFORE), 1);
    assert_int_not_equal(c.text.data[BEFORE + FLAW], c.pattern.data[FLAW]);
    assert_int_equal(flaws_at(&c, BEFORE + M + BETWEEN), 0);
}

TEST(a_recipe_makes_a_crowd_of_false_candidates)
{
    enum { M = 20, CROWD = 9000 };
    const uint8_t data[] = {PLAIN_HEADER, STEP(WIDE_PATTERN, 0, M, 0),
                            STEP(SAME_MISS, THEN_NOTHING, M * CROWD, 0)};
    Case c = only_call(data, sizeof data);
    assert_int_equal(c.text.size, M * CROWD);
    for (size_t i = 0; i < CROWD; i++)
        assert_int_equal(flaws_at(&c, i * M), 1);
}

TEST(a_recipe_makes_calls_in_a_row_until_its_allowance_is_spent)
{
    const uint8_t data[] = {PLAIN_HEADER, STEP(WIDE_PATTERN, 0, 5, 0),
                            STEP(FOREIGN, THEN_NOTHING, 95, 0), STEP(AGAIN, 0, 40, 0),
                            STEP(WIDE_PATTERN, 0, 7, 0)};
    FuzzInput input = recipe_of(data, sizeof data, SIZE_MAX);
    Case c;
    assert_true(input_next_call(&input, &c) && c.text.size == 95 && flaws_at(&c, 40));
    assert_true(input_next_call(&input, &c) && c.text.size == 95 && !flaws_at(&c, 40));
    assert_true(input_next_call(&input, &c) && c.text.size == 0 && c.pattern.size == 7);
    assert_false(input_next_call(&input, &c));

    input = recipe_of(data, sizeof data, 199);
    assert_true(input_next_call(&input, &c));
    assert_false(input_next_call(&input, &c));
}

TEST(a_case_that_would_keep_a_naive_search_for_hours_is_left_out)
{
    enum { MATCHES = 0x08 };
    const uint8_t data[] = {PLAIN_HEADER, STEP(RUN_PATTERN, 0, 100000, 0),
                            STEP(MATCHES, THEN_NOTHING, 900000, 0)};
    FuzzInput input = recipe_of(data, sizeof data, SIZE_MAX);
    assert_false(input_next_call(&input, &(Case){0}));
}

TEST(the_first_byte_tells_the_formats_apart_only_where_both_are_taken)
{
    Bytes odd = LITERAL("\201\0\0\4anasbananas");
    assert_false(is_recipe(FIRST_FORMAT, odd));
    assert_true(is_recipe(EITHER_FORMAT, odd));
    FuzzInput input =
        input_begin(EITHER_FORMAT, LITERAL("\2\0\0\0\4anasbananas"), &builder, SIZE_MAX);
    Case c;
    assert_true(input_next_call(&input, &c));
    assert_true(bytes_equal(&c.text, (Bytes[]){LITERAL("bananas")}));
    assert_false(input_next_call(&input, &c));
}

TEST(the_corpus_is_taken_whole_and_then_twice_the_work_is_half_as_likely)
{
    enum { INPUTS = 16000, USUAL = 100 };
    int file = memfd_create("pace", 0);
    char path[32];
    DESCRIBE(path, "/proc/self/fd/%d", file);
    SharedPace pace = {.unpaced = 2};
    assert_int_equal(write(file, &pace, sizeof pace), sizeof pace);
    setenv(PACE_VARIABLE, path, 1);
    assert_int_equal(pace_begin(LITERAL("a"), USUAL, false), SIZE_MAX);
    assert_int_equal(pace_begin(LITERAL("b"), USUAL, false), SIZE_MAX);

    size_t at_least[5] = {0};
    for (uint32_t number = 0; number < INPUTS; number++) {
        size_t work = pace_begin(bytes_of(&number, sizeof number), USUAL, false);
        assert_int_equal(pace_begin(bytes_of(&number, sizeof number), USUAL, false), work);
        for (size_t k = 0; k < COUNT_OF(at_least); k++)
            at_least[k] += work >= (size_t)USUAL << k;
        pace_end(3);
    }
    for (size_t k = 0; k < COUNT_OF(at_least); k++)
        assert_in_range(at_least[k], (INPUTS >> k) * 9 / 10, (INPUTS >> k) * 11 / 10);
    assert_int_equal(pread(file, &pace, sizeof pace, 0), sizeof pace);
    assert_int_equal(pace.pairs, 3 * INPUTS);
    close(file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_raw_input_is_a_pattern_and_a_text),
        cmocka_unit_test(fuzz_inputs_keep_their_released_meaning),
        cmocka_unit_test(recipes_keep_their_meaning),
        cmocka_unit_test(a_recipe_puts_a_flaw_and_a_match_at_any_offset_past_17_bits),
        cmocka_unit_test(a_recipe_makes_a_crowd_of_false_candidates),
        cmocka_unit_test(a_recipe_makes_calls_in_a_row_until_its_allowance_is_spent),
        cmocka_unit_test(a_case_that_would_keep_a_naive_search_for_hours_is_left_out),
        cmocka_unit_test(the_first_byte_tells_the_formats_apart_only_where_both_are_taken),
        cmocka_unit_test(the_corpus_is_taken_whole_and_then_twice_the_work_is_half_as_likely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
