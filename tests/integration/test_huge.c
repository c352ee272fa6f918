/* Every implementation scans past 2^32 bytes. This takes too long for `make test`. */
#include "oracle/answer.h"
#include "oracle/arena.h"
#include "tests/unit.h"

static void remember(void *last, uint64_t offset)
{
    *(uint64_t *)last = offset;
}

TEST(offsets_past_four_gibibytes_are_right)
{
    const size_t offset = ((size_t)1 << 32) + 5;
    Bytes pattern = LITERAL("a pattern that is long enough to let Horspool stride");
    Bytes sparse = {pattern.data, pattern.size, .run_length = offset};
    Arena arena = {0};
    Surroundings around = {.whole_run = true, .pattern = &pattern};
    Bytes text = bytes_of(arena_place(&arena, &sparse, (Spot){0}, &around), bytes_length(&sparse));
    Subject subject;
    for (size_t index = 0; builtin_at(index, &subject); index++) {
        Prepared prepared;
        assert_true(prepare(&prepared, &subject, pattern));
        assert_int_equal(ask(&prepared, FIRST, text), offset);
        kmpcheck_free(prepared.tables);
    }
    assert_ptr_equal(kmpcheck_memmem(text.data, text.size, pattern.data, pattern.size),
                     text.data + offset);
    assert_ptr_equal(kmpcheck_memrmem(text.data, text.size, pattern.data, pattern.size),
                     text.data + offset);

    uint64_t last = 0;
    kmpcheck_stream *stream = kmpcheck_stream_open(pattern.data, pattern.size);
    kmpcheck_stream_feed(stream, text.data, offset + 1, remember, &last);
    kmpcheck_stream_feed(stream, text.data + offset + 1, pattern.size - 1, remember, &last);
    assert_int_equal(last, offset);
    kmpcheck_stream_close(stream);
    arena_free(&arena);
}

TEST(a_backward_search_goes_further_than_four_gibibytes)
{
    Bytes pattern = LITERAL("a pattern at the very start");
    Bytes sparse = {pattern.data, pattern.size, .run_at = pattern.size,
                    .run_length = ((size_t)1 << 32) + 5};
    Arena arena = {0};
    Surroundings around = {.whole_run = true, .pattern = &pattern};
    const uint8_t *text = arena_place(&arena, &sparse, (Spot){0}, &around);
    assert_ptr_equal(kmpcheck_memrmem(text, bytes_length(&sparse), pattern.data, pattern.size),
                     text);
    kmpcheck_pattern *prepared =
        kmpcheck_prepare(kmpcheck_algorithm_named("two-way"), pattern.data, pattern.size);
    assert_int_equal(kmpcheck_last(prepared, text, bytes_length(&sparse)), 0);
    kmpcheck_free(prepared);
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(offsets_past_four_gibibytes_are_right),
        cmocka_unit_test(a_backward_search_goes_further_than_four_gibibytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
