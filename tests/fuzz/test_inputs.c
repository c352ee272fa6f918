/* The stages that make cases, and the shrinker. */
#include "fuzz/shrink/shrink.h"
#include "fuzz/stages/generator.h"
#include "tests/unit.h"

typedef struct {
    Generator generator;
    uint64_t digest;
    size_t count, with_nul;
} Listener;

static void listen(Generator *self, const Case *c)
{
    Listener *listener = (Listener *)self;
    listener->digest = digest_of(listener->digest, c);
    listener->with_nul += !claims_cover(&self->claims, c);
    self->stopped = ++listener->count == 3000;
}

static Listener hear_stage(size_t index, unsigned contract, uint64_t seed)
{
    static const size_t numbers[] = {7, 300, 4321};
    Bytes literal = bytes_of("GET ", 4);
    Listener listener = {.generator = {.claims = {.shape = SHAPE_STRSTR,
                                                  .text_terminated = true,
                                                  .pattern_terminated = true,
                                                  NO_LIMITS},
                                       .take = listen,
                                       .learned = {numbers, COUNT_OF(numbers), &literal, 1}}};
    listener.generator.claims.contract = contract;
    listener.generator.claims.text_terminated = !(contract & BOUNDED);
    stage_run(stage_at(index), &listener.generator, seed);
    return listener;
}

TEST(the_seed_alone_decides_the_cases)
{
    unsigned every = IGNORE_CASE | BOUNDED | FROM_START | ANY_START | UNIT_32 | THREADS;
    for (size_t turn = 0, index; stage_at(index = turn / 2); turn++) {
        Needs needs = stage_at(index)->needs;
        unsigned contract =
            turn % 2 || needs == NEEDS_A_CONTRACT || needs == NEEDS_THREADS ? every : 0;
        Listener first = hear_stage(index, contract, 5);
        assert_true(first.count > 0);
        assert_in_range(first.with_nul, 0, first.count / 100);
        assert_int_equal(hear_stage(index, contract, 5).digest, first.digest);
        assert_int_not_equal(hear_stage(index, contract, 6).digest, first.digest);
    }
}

/* Stands for a search that is wrong when a pattern of 20 bytes or more ends a text that also holds a
 * high byte and lies at an odd address. */
static size_t first_failing(Tester *self, const Calls *candidates, size_t count)
{
    (void)self;
    for (size_t i = 0; i < count; i++) {
        const Case *c = calls_last(&candidates[i]);
        size_t m = c->pattern.size;
        size_t n = c->text.size;
        bool high = false;
        for (size_t k = 0; k + m < n; k++)
            high = high || c->text.data[k] > 127;
        if (high && m >= 20 && memcmp(c->text.data + n - m, c->pattern.data, m) == 0 &&
            c->placement.text.side == AT_OFFSET && c->placement.text.offset % 2)
            return i;
    }
    return count;
}

TEST(shrinking_cuts_calls_length_alphabet_and_placement)
{
    CaseBuilder b = {
        .random = 3,
        .placement = {{AT_OFFSET, 77}, {AT_OFFSET, 1025}, 5, 0xff, 1, {9}, .failed_allocation = 3}};
    use_plain_letters(&b);
    add_word(&b, &b.pattern, WORD_WIDE, 300);
    add_word(&b, &b.text, WORD_WIDE, 5000);
    add_slice(&b, 0, 300);
    Case c = builder_case(&b);
    Calls calls = {0};
    for (int i = 0; i < 5; i++)
        calls_add(&calls, &c);
    shrink(&calls, &(Tester){first_failing, NONE, .letters = (const uint8_t *)PLAINEST_LETTERS});

    assert_int_equal(calls.count, 1);
    c = calls.cases[0];
    assert_true(bytes_equal(&c.pattern, (Bytes[]){LITERAL("aaaaaaaaaaaaaaaaaaaa")}));
    assert_true(bytes_equal(&c.text, (Bytes[]){LITERAL("\200aaaaaaaaaaaaaaaaaaaa")}));
    assert_int_equal(c.placement.pattern.side, GUARD_AFTER);
    assert_int_equal(c.placement.text.offset, 1);
    assert_int_equal(c.placement.bait + c.placement.stack + c.placement.chunk_count, 0);
    calls_free(&calls);
    builder_free(&b);
}

/* Stands for a table that is wrong for two patterns, neither of which is a small edit of the other. */
static size_t first_of_two_patterns(Tester *self, const Calls *candidates, size_t count)
{
    (void)self;
    for (size_t i = 0; i < count; i++) {
        const Bytes *pattern = &calls_last(&candidates[i])->pattern;
        if (bytes_equal(pattern, (Bytes[]){LITERAL("abaababbba")}) ||
            bytes_equal(pattern, (Bytes[]){LITERAL("the quick brown fox jumps over it")}))
            return i;
    }
    return count;
}

TEST(shrinking_reaches_a_short_case_that_no_edits_lead_to)
{
    Calls calls = {0};
    calls_add(&calls, &(Case){.pattern = LITERAL("the quick brown fox jumps over it"),
                              .text = LITERAL("any text")});
    shrink(&calls,
           &(Tester){first_of_two_patterns, NONE, .letters = (const uint8_t *)PLAINEST_LETTERS});
    assert_true(bytes_equal(&calls.cases[0].pattern, (Bytes[]){LITERAL("abaababbba")}));
    assert_int_equal(calls.cases[0].text.size, 0);
    calls_free(&calls);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_seed_alone_decides_the_cases),
        cmocka_unit_test(shrinking_cuts_calls_length_alphabet_and_placement),
        cmocka_unit_test(shrinking_reaches_a_short_case_that_no_edits_lead_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
