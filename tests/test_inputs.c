/* Where inputs come from: the fuzz format, the stages and the shrinker. */
#include "fuzz/inputs/decode.h"
#include "fuzz/shrink/shrink.h"
#include "fuzz/stages/generator.h"
#include "tests/unit.h"

static uint64_t digest_of(uint64_t digest, const Case *c)
{
    const Placement *p = &c->placement;
    uint64_t parts[] = {fingerprint(c->pattern.data, c->pattern.size),
                        fingerprint(c->text.data, c->text.size),
                        p->pattern.side,
                        p->pattern.offset,
                        p->text.side,
                        p->text.offset,
                        p->bait,
                        p->stack,
                        p->chunk_count,
                        p->chunks[0],
                        p->chunks[1],
                        p->chunks[2],
                        p->chunks[3]};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        digest = digest * 1000003 + parts[i];
    return digest;
}

TEST(a_raw_input_is_a_pattern_and_a_text)
{
    CaseBuilder b = {0};
    Case c;
    assert_false(decode_case((const uint8_t *)"\0\0\0", 3, &b, &c));
    assert_true(decode_case((const uint8_t *)"\0\0\0\4anasbananas", 15, &b, &c));
    assert_true(bytes_equal(&c.pattern, (Bytes[]){LITERAL("anas")}));
    assert_true(bytes_equal(&c.text, (Bytes[]){LITERAL("bananas")}));
    assert_true(placement_is_default(&c.placement));
    builder_free(&b);
}

/* If this fails, inputs that users have saved now mean other cases. Do not change the number. */
TEST(fuzz_inputs_keep_their_released_meaning)
{
    CaseBuilder b = {0};
    uint64_t digest = 0;
    uint32_t random = 1;
    for (size_t round = 0; round < 20000; round++) {
        uint8_t input[64];
        for (size_t i = 0; i < sizeof input; i++)
            input[i] = (uint8_t)((random = random * 1664525 + 1013904223) >> 24);
        Case c;
        assert_true(decode_case(input, 4 + round % 61, &b, &c));
        digest = digest_of(digest, &c);
    }
    assert_int_equal(digest, 0xea48330dd6d497bfU);
    builder_free(&b);
}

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

static Listener hear_stage(size_t index, uint64_t seed)
{
    Listener listener = {.generator = {.claims = {.shape = SHAPE_STRSTR,
                                                  .text_terminated = true,
                                                  .pattern_terminated = true,
                                                  NO_LIMITS},
                                       .take = listen}};
    stage_run(stage_at(index), &listener.generator, seed);
    return listener;
}

TEST(the_seed_alone_decides_the_cases)
{
    for (size_t index = 0; stage_at(index); index++) {
        Listener first = hear_stage(index, 5);
        assert_true(first.count > 0);
        assert_in_range(first.with_nul, 0, first.count / 100);
        assert_int_equal(hear_stage(index, 5).digest, first.digest);
        assert_int_not_equal(hear_stage(index, 6).digest, first.digest);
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
    CaseBuilder b = {.random = 3,
                     .placement = {{AT_OFFSET, 77}, {AT_OFFSET, 1025}, 5, 0xff, 1, {9}}};
    use_plain_letters(&b);
    add_word(&b, &b.pattern, WORD_WIDE, 300);
    add_word(&b, &b.text, WORD_WIDE, 5000);
    add_slice(&b, 0, 300);
    Case c = builder_case(&b);
    Calls calls = {0};
    for (int i = 0; i < 5; i++)
        calls_add(&calls, &c);
    shrink(&calls, &(Tester){first_failing, NONE, false});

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_raw_input_is_a_pattern_and_a_text),
        cmocka_unit_test(fuzz_inputs_keep_their_released_meaning),
        cmocka_unit_test(the_seed_alone_decides_the_cases),
        cmocka_unit_test(shrinking_cuts_calls_length_alphabet_and_placement),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
